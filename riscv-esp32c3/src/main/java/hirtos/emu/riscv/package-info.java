/** The RV32IMC hart: its instruction table, traps, CSRs, PMP and timing. Depends only on the emulator's core. */
package hirtos.emu.riscv;
