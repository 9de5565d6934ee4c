#pragma once

#include "rotcert/algorithms.hpp"
#include "rotcert/certify.hpp"
#include "rotcert/count.hpp"
#include "rotcert/crosscheck.hpp"
#include "rotcert/estimate.hpp"
#include "rotcert/interval.hpp"
#include "rotcert/plateau.hpp"
#include "rotcert/report.hpp"
#include "rotcert/solve.hpp"
#include "rotcert/sweep.hpp"
