# Draws the picture in section 5 of mathematics.md. In this folder: gnuplot tower.gp
set terminal pngcairo size 1560,600 font "sans,13" background "white"
set output "tower.png"
set encoding utf8
unset key; unset border; unset tics
set multiplot layout 1,3 margins 0.01,0.99,0.01,0.92 spacing 0.025
blue = "#0072b2"; orange = "#d55e00"; grey = "#777777"
g = (sqrt(5) - 1)/2
frac(t) = t - floor(t)

set title "(a) Two towers over J, for the golden rotation"
set xrange [-0.075:0.41]; set yrange [-1.1:3.3]
do for [t=0:1] {
  left = t ? g**4 : 0; size = t ? g**3 : g**4
  do for [i=0:1+t] {
    from = frac(left + i*g); split = from < 0.5 && from + size > 0.5 ? 0.5 - from : from < 0.5 ? size : 0
    if (split > 0) { set arrow from left+0.003,i to left+split-0.003,i nohead lw 8 lc rgb blue }
    if (split < size) { set arrow from left+split+0.003,i to left+size-0.003,i nohead lw 8 lc rgb orange }
    set label sprintf("[%.3f, %.3f)", from, from + size) at left+size/2,i+0.17 center font ",11"
    set arrow from left+size/2,i+0.33 to left+size/2,i+0.85 lc rgb grey
    set label (i == 1+t ? "σ, back to J" : "σ") at left+size/2+(i == 1+t ? 0 : 0.015),i+(i == 1+t ? 1 : 0.58) center
  }
}
do for [i=0:2] { set label sprintf("floor %d", i) at -0.008,i right }
set label "0" at 0,-0.2 center; set label "g^4" at g**4,-0.2 center; set label "g^2" at g**2,-0.2 center
set label "1/2 − g^3" at 0.5-g**3,-0.2 center
set arrow from 0.5-g**3,-0.08 to 0.5-g**3,0.08 nohead lw 2 front
set arrow from 0,-0.45 to g**2,-0.45 heads; set label "J" at g**2/2,-0.6 center
set label "w < 1/2: add 1/4" at 0,-0.92 tc rgb blue; set label "w ≥ 1/2: add 3/4" at g**2,-0.92 right tc rgb orange
plot NaN
unset arrow; unset label

set title "(b) Strips, segments and cells of a tall tower"
set xrange [-0.3:10.6]; set yrange [-3:13.5]
set object 1 rect from 3,5 to 7,8 fc rgb "#fbe3cf" fs solid noborder behind
do for [i=0:11] { set arrow from 0,i to 7,i nohead lc rgb "#bbbbbb" }
do for [x in "0 3 7"] { set arrow from x+0,0 to x+0,12 nohead lw 2 }
do for [x in "5 5.5 6"] { set arrow from x+0,5 to x+0,8 nohead dt 2 lw 2 }
do for [i in "0 12"] { set arrow from 0,i+0 to 7,i+0 nohead lw 5 lc rgb "#009e73" front }
do for [i in "5 8"] { set arrow from 3,i+0 to 7,i+0 nohead lw 5 lc rgb "#009e73" front }
set label "segment" at 7.3,2.5; set label "segment" at 7.3,10; set label "segment,\nin four cells" at 7.3,6.8
set label "height 0" at 7.3,0 tc rgb grey; set label "height h" at 7.3,12 tc rgb grey
set arrow from 0,-0.6 to 3,-0.6 heads; set arrow from 3,-0.6 to 7,-0.6 heads
set label "strip" at 1.5,-1.2 center; set label "strip" at 5,-1.2 center
set label "a row of marks stands at each green line" at 0,-2.35 tc rgb "#007a59"
plot NaN
unset arrow; unset label; unset object

set title "(c) The marks j/2 over the middle cell of (a)"
set xrange [-0.5:2.2]; set yrange [-1.1:3.75]
array X[4] = [0, 0.25, 1, 1.25]
do for [i=0:3] {
  set arrow from -0.05,i to 2.1,i nohead lc rgb grey
  set label sprintf("height %d", i) at -0.09,i right
}
do for [i=1:3] {
  set arrow from X[i],i-1 to X[i+1],i lw 3 lc rgb (i == 2 ? orange : blue)
  set arrow from X[i]+0.5,i-1 to X[i+1]+0.5,i lw 1 lc rgb (i == 2 ? orange : blue)
}
do for [j=0:4] {
  do for [i in "0 3"] { set label "" at j/2.,i+0 point pt 7 ps 1.6 lc rgb "#009e73" front }
  set label sprintf("z[%d]", j) at j/2.,-0.22 center; set label sprintf("z[%d]", j) at j/2.,3.24 center
}
set label "z[0] = 0 arrives at 5/4, between z[2] and z[3]:" at 0.85,-0.66 center
set label "the lower count is 2, and the upper count 3" at 0.85,-0.91 center
plot NaN
unset multiplot
