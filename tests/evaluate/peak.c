/* Prints the 256-bit multiply-adds that one core can do in a second: twelve sums that wait for nothing but themselves. */
#include <stdio.h>
#include <time.h>

typedef double lanes __attribute__((vector_size(32)));

int main(void) {
  enum { SUMS = 12, ROUNDS = 50000000 };
  volatile double seed = 0.5;
  lanes sums[SUMS], factor = {seed, seed, seed, seed};
  for (int i = 0; i < SUMS; i++) sums[i] = factor * (double)i;
  clock_t began = clock();
  for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
    for (int i = 0; i < SUMS; i++) sums[i] = sums[i] * factor + factor;
  }
  printf("%g\n", (double)SUMS * ROUNDS * CLOCKS_PER_SEC / (double)(clock() - began));
  for (int i = 0; i < SUMS; i++) seed += sums[i][0] + sums[i][1] + sums[i][2] + sums[i][3];
  return 0;
}
