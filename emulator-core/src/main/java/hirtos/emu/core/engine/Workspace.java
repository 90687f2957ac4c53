package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import org.jspecify.annotations.Nullable;

/**
 * The running core as translated code sees it. Its registers are fields, not array elements: a field is reached in a
 * third of the bytecode, with no bounds check, and HotSpot knows that no other access touches it.
 */
final class Workspace {
    // spotless:off
    int r0, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r12, r13, r14, r15, r16, r17, r18, r19, r20, r21, r22, r23;
    int r24, r25, r26, r27, r28, r29, r30, r31, r60, r61, r62, r63;
    // spotless:on

    /** The core's own slots, for the bulk ones. */
    int[] slots = {};

    /** Where the access table is, and what may be executed. */
    long table;

    long executableStart;
    long executableEnd;

    /** Where a region that left by a call, a return or a computed jump was going. */
    int pc;

    /** The way out that a region took otherwise. Its program counter is then none that a call could return to. */
    Region.@Nullable Exit exit;

    /** The region that left by an exit or a computed jump. It may have been called by the one that was started. */
    Region left = Region.NONE;

    void enter(Cpu cpu) {
        if (slots != cpu.slots) {
            slots = cpu.slots;
        }
        table = cpu.table.hostAddress();
        executableStart = cpu.executable.start();
        executableEnd = cpu.executable.end();
        load(cpu.slots);
    }

    void load(int[] from) {
        r63 = from[63];
        r62 = from[62];
        r61 = from[61];
        r60 = from[60];
        r31 = from[31];
        r30 = from[30];
        r29 = from[29];
        r28 = from[28];
        r27 = from[27];
        r26 = from[26];
        r25 = from[25];
        r24 = from[24];
        r23 = from[23];
        r22 = from[22];
        r21 = from[21];
        r20 = from[20];
        r19 = from[19];
        r18 = from[18];
        r17 = from[17];
        r16 = from[16];
        r15 = from[15];
        r14 = from[14];
        r13 = from[13];
        r12 = from[12];
        r11 = from[11];
        r10 = from[10];
        r9 = from[9];
        r8 = from[8];
        r7 = from[7];
        r6 = from[6];
        r5 = from[5];
        r4 = from[4];
        r3 = from[3];
        r2 = from[2];
        r1 = from[1];
        r0 = from[0];
    }

    void store(int[] to) {
        to[63] = r63;
        to[62] = r62;
        to[61] = r61;
        to[60] = r60;
        to[31] = r31;
        to[30] = r30;
        to[29] = r29;
        to[28] = r28;
        to[27] = r27;
        to[26] = r26;
        to[25] = r25;
        to[24] = r24;
        to[23] = r23;
        to[22] = r22;
        to[21] = r21;
        to[20] = r20;
        to[19] = r19;
        to[18] = r18;
        to[17] = r17;
        to[16] = r16;
        to[15] = r15;
        to[14] = r14;
        to[13] = r13;
        to[12] = r12;
        to[11] = r11;
        to[10] = r10;
        to[9] = r9;
        to[8] = r8;
        to[7] = r7;
        to[6] = r6;
        to[5] = r5;
        to[4] = r4;
        to[3] = r3;
        to[2] = r2;
        to[1] = r1;
        to[0] = r0;
    }
}
