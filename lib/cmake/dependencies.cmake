# What a program that links the static library needs. Read by the build and by find_package(rotcert).
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ROTCERT_SYSTEM REQUIRED IMPORTED_TARGET GLOBAL mpfr>=4.2 gmp nettle fftw3)
set(ROTCERT_LIBRARIES fmt::fmt hwy::hwy TBB::tbb tomlplusplus::tomlplusplus PkgConfig::ROTCERT_SYSTEM)
