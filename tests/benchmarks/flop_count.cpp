#include "flop_count.hpp"

#if defined(__linux__) && defined(__x86_64__)

#include <ucontext.h>

#include <csignal>
#include <cstdint>

namespace fluctus::bench {
namespace {

/// The fields of an SSE, AVX or AVX-512 instruction that say what it computes.
struct Instruction {
  int map = 0;     ///< 1 for opcodes after 0F, 2 for those after 0F 38
  int prefix = 0;  ///< none, 66, F3, F2
  int opcode = 0;
  int bytes = 16;
  bool wide = false;
};

Instruction decode(const std::uint8_t* code) {
  if (code[0] == 0xc5) return {1, code[1] & 3, code[2], 16 << (code[1] >> 2 & 1)};
  if (code[0] == 0xc4) return {code[1] & 31, code[2] & 3, code[3], 16 << (code[2] >> 2 & 1), code[2] >= 128};
  if (code[0] == 0x62) return {code[1] & 7, code[2] & 3, code[4], 16 << (code[3] >> 5 & 3), code[2] >= 128};
  const int prefix = code[0] == 0x66 ? 1 : (code[0] == 0xf3 ? 2 : (code[0] == 0xf2 ? 3 : 0));
  if (prefix != 0) ++code;
  if ((code[0] & 0xf0) == 0x40) ++code;  // REX
  return code[0] == 0x0f ? Instruction{1, prefix, code[1]} : Instruction{};
}

Flops counted;
volatile std::sig_atomic_t counting = 0;

void count(const Instruction& instruction) {
  const int opcode = instruction.opcode;
  const auto add = [&](int operations, bool is_double, bool is_scalar) {
    const int lanes = is_scalar ? 1 : instruction.bytes / (is_double ? 8 : 4);
    (is_double ? counted.doubles : counted.floats) += operations * lanes;
  };
  const bool is_plain = opcode == 0x51 || opcode == 0x58 || opcode == 0x59 || (opcode >= 0x5c && opcode <= 0x5f);
  const bool is_fused = opcode >= 0x90 && opcode < 0xc0 && opcode % 16 >= 6;
  if (instruction.map == 1 && is_plain) add(1, instruction.prefix % 2 == 1, instruction.prefix >= 2);
  if (instruction.map == 2 && is_fused) add(2, instruction.wide, opcode % 16 >= 8 && opcode % 2 == 1);
}

/// With its trap flag set, the processor comes here before each instruction.
void on_trap(int /*signal*/, siginfo_t* /*info*/, void* context) {
  constexpr greg_t trap_flag = 0x100;
  greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  registers[REG_EFL] = counting != 0 ? registers[REG_EFL] | trap_flag : registers[REG_EFL] & ~trap_flag;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the register holds an address
  count(decode(reinterpret_cast<const std::uint8_t*>(registers[REG_RIP])));
}

}  // namespace

Flops count_flops(const std::function<void()>& work) {
  struct sigaction stepping {};
  struct sigaction before {};
  stepping.sa_sigaction = on_trap;
  stepping.sa_flags = SA_SIGINFO;
  sigaction(SIGTRAP, &stepping, &before);
  counted = {};
  counting = 1;
  std::raise(SIGTRAP);
  work();
  counting = 0;
  sigaction(SIGTRAP, &before, nullptr);
  return counted;
}

}  // namespace fluctus::bench

#else

fluctus::bench::Flops fluctus::bench::count_flops(const std::function<void()>& /*work*/) { return {}; }

#endif
