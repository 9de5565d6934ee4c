#pragma once

#include "rotcert/certify.hpp"
#include "rotcert/report.hpp"
