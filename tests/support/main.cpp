#define BOOST_TEST_MODULE rotcert
#include <boost/test/unit_test.hpp>
