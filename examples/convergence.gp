# One figure of convergence in n. draw-figures sets data, name, rho, span, orbit and average.
set terminal pngcairo size 1500,950 font 'Helvetica,20' linewidth 1.5 noenhanced
set title name
set xlabel 'n'
set ylabel 'rotation number'
set yrange [rho - span:rho + span]
set autoscale xfix
set tics out nomirror
set key top right opaque
plot data using 1:5:6 with filledcurves linecolor rgb '#92c5de' title 'certified enclosure from n steps', \
     data using 1:(rho + 1/$1) with lines dashtype 2 linecolor rgb '#555555' title 'true value ± 1/n', \
     data using 1:(rho - 1/$1) with lines dashtype 2 linecolor rgb '#555555' notitle, \
     rho with lines linecolor rgb 'black' notitle, \
     for [i = 1:orbit] data using 1:2 with points pointtype 7 pointsize 0.7 linecolor rgb '#b2182b' title 'one orbit (certified)', \
     for [i = 1:average] data using 1:4 with lines linecolor rgb '#053061' title 'mean of 100 orbits (not certified)'
