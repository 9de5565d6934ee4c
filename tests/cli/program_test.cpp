#include <nlohmann/json.hpp>

#include "support/checked.hpp"
#include "support/preload.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(program_test)

const std::string sweep_line = patient_sweep_command + "$E/staircase.toml --vary a=0.3:0.4:25 --width 1e-6 ";

BOOST_AUTO_TEST_CASE(exit_codes_and_messages) {
  struct Case {
    std::string line;
    int exit;
    std::string said;
  };
  const Scratch scratch;
  scratch.write("bad.toml", "[fibre]\nkind = 'arnold'\nalpha = 1.2\nbeta = 0");
  scratch.write("t.csv", "b,value\n0.3,x\n0.3,0.29274\n");
  scratch.write("commas", "0,1\n0,0\n");
  for (const auto& [line, exit, said] : std::vector<Case>{
           {"certify $E/three-lifts.toml --lift 0,-1/2 --width 1e-3", 0, "0,-1/2"},
           {"certify --map 'x + 1.2 + 0.7*sin(x)' --period '2*pi'", 0, "rotation number in [0.15"},
           {"certify bad.toml", 2, "bad.toml:3: alpha: hypothesis 'monotone' is false"},
           {"certify missing.toml", 2, "missing.toml: cannot read"},
           {"certify $E/arnold.toml --widht 1", 2, "did you mean '--width'"},
           {"certify $E/arnold.toml --width -1", 2, "positive"},
           {"certify $E/arnold.toml --method tower", 2, "needs a rotation"},
           {"certify $E/arnold.toml --certificate no/such/c.json", 2, "folder"},
           {"certify $E/arnold.toml --time-limit 10s", 2, "plain number of seconds"},
           {"certify --map 'x + b' --set b 0.3", 2, "NAME=VALUE"},
           {"count $E/doubling.toml --symbols @commas", 2, "decimal comma"},
           {"count $E/two-maps.toml --symbols '[1, 2, 2]'", 0, "steps              3"},
           {"crosscheck $E/arnold.toml --table t.csv --ignore zz", 2, "no column 'zz'"},
           {"crosscheck $E/almost-mathieu.toml --value 0.618034", 1, "density of states"},
           {"sweep --map 'x + a + e' --set e=0.1 --vary a=0:e:2 --output e.csv", 2, "uses the parameter 'e'"},
           {"certify --map 'x + M_PI' --set M_PI=3", 2, "reserved"},
           {"certfy", 2, "did you mean 'certify'"},
           {"certify $E/smooth-forcing.toml --width 1e-30 --time-limit 0", 3, "time limit"},
           {"count --map 'x + 0.1' --steps 10 --code -", 0, "0000000001"},
           {"count $E/two-maps.toml --symbols 1,2,2 --accelerate 3", 0, "binary count"},
           {"count --map 'x + (sin(1)^2 + cos(1)^2)/4' --steps 4", 3, "step 4"},
           {"estimate $E/arnold.toml --algorithm visit --steps 1e3", 0, "not certified"},
           {"crosscheck $E/arnold.toml --value 0.29274", 0, "confirmed"},
           {"crosscheck $E/arnold.toml --value -0.29274", 1, "-rho"},
           {"crosscheck $E/arnold.toml --table t.csv", 2, "t.csv:2"},
           {"plateau --map 'x + b' --vary b --at 0.5", 3, "No plateau"},
           {"sweep $E/arnold.toml --vary c=0:1:3 --output s.csv", 2, "no parameter 'c'"},
           {"plateau --help", 0, "Example:"}}) {
    const Scratch::Ran ran = scratch.run("$R " + line);
    BOOST_TEST(ran.exit == exit, line);
    BOOST_TEST(mentions(ran.out + ran.err, said));
  }
}

// The job cannot end by itself. `script` gives it a terminal, and the signal waits for its progress to show a
// width under 1e-2.
BOOST_AUTO_TEST_CASE(an_interrupt_prints_the_best_enclosure_so_far) {
  const Scratch scratch;
  const Scratch::Ran ran = scratch.run(R"(
    export R E SHELL=/bin/sh
    job='certify "$E/smooth-forcing.toml" --width 1e-30 --time-limit 1e9 --format json'
    script --quiet --flush --return --command "echo \$\$ >pid; exec \"\$R\" $job >result" progress &
    while kill -0 $! && ! grep -qs ', width [0-9.]*e-[3-9]' progress; do sleep 0.05; done
    read -r process <pid
    kill -INT "$process"
    wait $!)");
  BOOST_TEST(ran.exit == 3);
  const auto json = nlohmann::json::parse(scratch.read("result"));
  const Enclosure best{LowerBound(json.at("lower").get<std::string>()),
                       UpperBound(json.at("upper").get<std::string>())};
  // Floating point, good to 1e-29.
  BOOST_TEST((json.at("stop") == "interrupted" && agrees(best, "0.42548912011202", "1e-13") &&
              is_within(best, "1e-2")));
}

BOOST_AUTO_TEST_CASE(an_mpfr_that_threads_would_share_is_refused) {
  const Scratch scratch;
  const std::string shared =
      preloading(scratch, "mpfr", R"(extern "C" int mpfr_buildopt_tls_p() { return 0; })");
  for (const char* line : {"$R certify $E/arnold.toml", "$R count --map 'x + 0.1' --steps 3"}) {
    const Scratch::Ran ran = scratch.run(shared + line);
    BOOST_TEST((ran.exit == 2 && ran.out.empty()));
    BOOST_TEST(mentions(ran.err, "thread-local"));
  }
}

BOOST_AUTO_TEST_CASE(a_sweep_that_is_killed_or_fills_the_disk_resumes_to_the_same_rows) {
  const Scratch scratch;
  BOOST_TEST(scratch.run(sweep_line + "--output whole.csv").exit == 0);
  const std::string killed_at_sixth_write = preloading(scratch, "kill", R"(
    #include <signal.h>
    #include <sys/syscall.h>
    #include <unistd.h>
    extern "C" ssize_t write(int file, const void* bytes, size_t size) {
      static int writes = 0;
      if (file > STDERR_FILENO && ++writes == 6) raise(SIGKILL);
      return syscall(SYS_write, file, bytes, size);
    })");
  BOOST_TEST(
      scratch.run(killed_at_sixth_write + sweep_line + "--threads 1 --output killed.csv; exit $?").exit == 137);
  const Scratch::Ran full = scratch.run("ulimit -f 1; " + sweep_line + "--output full.csv");
  BOOST_TEST(full.exit == 3);
  BOOST_TEST(mentions(full.out, "resumes"));
  for (const std::string name : {"killed.csv", "full.csv"}) {
    const auto missing = 26 - std::ranges::count(scratch.read(name), '\n');
    BOOST_TEST((missing > 0 && missing < 25));
    BOOST_TEST(mentions(scratch.run(std::string(sweep_line).append("--output ").append(name)).out,
                        "of which " + std::to_string(missing) + " were computed"));
    BOOST_TEST(scratch.read(name) == scratch.read("whole.csv"));
  }
}

BOOST_AUTO_TEST_CASE(without_gnuplot_the_data_are_still_written) {
  const Scratch scratch;
  const Scratch::Ran ran = scratch.run("PATH=/nowhere " + patient_sweep_command +
                                       "$E/arnold.toml --vary b=0:1:5 --output s.csv --plot s.svg");
  BOOST_TEST(mentions(ran.err, "install"));
  BOOST_TEST((ran.exit == 3 && scratch.read("s.csv").starts_with("b,lower,upper,exact,")));
}

BOOST_AUTO_TEST_SUITE_END()
