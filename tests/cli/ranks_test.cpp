#include "support/checked.hpp"
#include "support/preload.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(ranks_test)

// Shared memory only, so that the test opens no connection beyond this machine's loopback.
const std::string launch =
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "
    "OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 "
    "OMPI_MCA_oob_tcp_if_include=lo $MPIEXEC -n 3 ";
const std::string small_sweep = patient_sweep_command + "$E/arnold.toml --vary b=0:1:9 --output s.csv";

BOOST_AUTO_TEST_CASE(three_ranks_write_the_rows_of_a_local_run) {
  const Scratch scratch;
  const std::string sweep = patient_sweep_command + "$E/staircase.toml --vary a=0:1:30 --width 1e-5 --output ";
  BOOST_TEST(scratch.run(sweep + "local.csv").exit == 0);
  const Scratch::Ran ran = scratch.run(launch + sweep + "ranks.csv");
  BOOST_TEST(ran.exit == 0, ran.err);
  BOOST_TEST(scratch.read("ranks.csv") == scratch.read("local.csv"));
  scratch.write("notes.csv", "mine\n");
  BOOST_TEST(scratch.run(launch + sweep + "notes.csv").exit == 2);
  BOOST_TEST(scratch.read("notes.csv") == "mine\n");
}

BOOST_AUTO_TEST_CASE(three_ranks_follow_tongues_as_a_local_run_does) {
  const Scratch scratch;
  const std::string solve =
      "$R solve $E/arnold.toml --time-limit 86400 --vary b --value 0,1/3 --along k=0:1:5 --output ";
  BOOST_TEST(scratch.run(solve + "local.csv").exit == 0);
  const Scratch::Ran ran = scratch.run(launch + solve + "ranks.csv");
  BOOST_TEST(ran.exit == 0, ran.err);
  BOOST_TEST(scratch.read("ranks.csv") == scratch.read("local.csv"));
}

BOOST_AUTO_TEST_CASE(an_mpi_without_threads_is_refused) {
  const Scratch scratch;
  const std::string single = preloading(scratch, "single", R"(
    extern "C" int PMPI_Init_thread(int*, char***, int, int*);
    extern "C" int MPI_Init_thread(int* count, char*** words, int, int* provided) {
      return PMPI_Init_thread(count, words, 0, provided);
    })");
  const Scratch::Ran ran = scratch.run(launch + single + small_sweep);
  BOOST_TEST((ran.exit == 2 && scratch.read("s.csv").empty()));
  BOOST_TEST(mentions(ran.err, "allows no threads"));
}

// Every rank counts each message that it receives.
BOOST_AUTO_TEST_CASE(mpi_is_called_on_the_main_thread_and_in_no_arena) {
  const Scratch scratch;
  const std::string watched = preloading(scratch, "watch", R"(
    #include <oneapi/tbb/task_arena.h>
    #include <unistd.h>
    extern "C" int PMPI_Get_count(void*, void*, int*);
    extern "C" int MPI_Get_count(void* status, void* type, int* count) {
      if (gettid() != getpid() || tbb::this_task_arena::current_thread_index() >= 0) _exit(99);
      return PMPI_Get_count(status, type, count);
    })");
  const Scratch::Ran ran = scratch.run(launch + watched + small_sweep);
  BOOST_TEST(ran.exit == 0, ran.err);
}

BOOST_AUTO_TEST_SUITE_END()
