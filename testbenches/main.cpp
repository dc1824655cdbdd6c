// Clocks a Verilated bench until it finishes. All driving and checking is in the bench.
#include "Vcosim.h"
#include "verilated.h"

int main() {
  VerilatedContext context;
  // Registers start at random values, so that a missing reset shows.
  context.randReset(2);
  context.randSeed(1);
  context.traceEverOn(true);
  Vcosim bench{&context};
  for (bench.aclk = 0; !context.gotFinish(); bench.aclk = !bench.aclk) {
    bench.eval();
    context.timeInc(5);
  }
  bench.final();
}
