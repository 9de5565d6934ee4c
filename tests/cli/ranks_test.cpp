#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(ranks_test)

BOOST_AUTO_TEST_CASE(three_ranks_write_the_rows_of_a_local_run) {
  const Scratch scratch;
  // Shared memory only, so that the test opens no connection beyond this machine's loopback.
  const std::string launch =
      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "
      "OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 "
      "OMPI_MCA_oob_tcp_if_include=lo $MPIEXEC -n 3 ";
  const std::string sweep = "$R sweep $E/staircase.toml --vary a=0:1:30 --width 1e-5 --output ";
  BOOST_TEST(scratch.run(sweep + "local.csv").exit == 0);
  const Scratch::Ran ran = scratch.run(launch + sweep + "ranks.csv");
  BOOST_TEST(ran.exit == 0, ran.err);
  BOOST_TEST(scratch.read("ranks.csv") == scratch.read("local.csv"));
  scratch.write("notes.csv", "mine\n");
  BOOST_TEST(scratch.run(launch + sweep + "notes.csv").exit == 2);
  BOOST_TEST(scratch.read("notes.csv") == "mine\n");
}

BOOST_AUTO_TEST_SUITE_END()
