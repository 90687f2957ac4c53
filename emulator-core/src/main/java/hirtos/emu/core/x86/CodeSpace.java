package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Opcode.MOV;
import static hirtos.emu.core.x86.Opcode.MOV_STORE;
import static hirtos.emu.core.x86.Opcode.WIDE;
import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RCX;
import static hirtos.emu.core.x86.Register.RDX;
import static hirtos.emu.core.x86.Register.RSP;

import hirtos.emu.core.memory.HostMemory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Executable memory, with the routines that enter and leave the code in it, and a table from guest addresses to
 * that code. A position is a distance from its start. Code is added until it is full, and then all of it is dropped.
 */
public final class CodeSpace {
    public static final int REQUEST_BYTES = 12;

    /** More than the largest region needs. */
    private static final int RESERVE = 4 << 20;

    private static final int ALIGNMENT = 16;
    /** The bits of a guest address that choose its entry. Within 4 MB no two share one, and neighbours share a page. */
    private static final int INDEX = (4 << 20) - 2;

    /** The table lies before the code. It holds positions, so an empty entry leads to {@link #miss}. */
    private static final int TABLE_BYTES = 2 * (INDEX + 2);

    /** Constants lie before the table, well away from code: the host takes a write near code for a change to it. */
    private static final int CONSTANT_BYTES = 1 << 20;

    /** Guest calls are host calls, up to 512 deep. The JVM leaves native code far more stack than that. */
    private static final int STACK_BYTES = 4096;

    private static final List<Register> PRESERVED =
            List.of(Register.RBX, Register.RBP, Register.R12, Register.R13, Register.R14, Register.R15);

    /** Where to jump, with a guest address in RAX and the {@link #usual} registers, to return to Java, or to go on if there is code for it. */
    public final Label miss = new Label();

    public final Label lookUp = new Label();

    /** Where registers are at calls, returns and computed jumps. */
    public final Allocation usual;

    private final int capacity;
    private final HostMemory memory;
    private final long start;
    private final Label leave = new Label();
    private final Label enter = new Label();
    private final List<Request> requests = new ArrayList<>(List.of(new Request.Miss()));
    private final Map<List<Long>, Constant> constants = new HashMap<>();

    private final int firstFree;
    private int free;

    private CodeSpace(Allocation usual, long ramOrigin, int bytes) {
        this.capacity = bytes + RESERVE;
        this.memory = new HostMemory(CONSTANT_BYTES + TABLE_BYTES, capacity);
        this.start = memory.address();
        this.usual = usual;
        Assembler out = new Assembler(0);
        out.place(miss);
        out.move(Frame.REQUEST, 0);
        writeLeave(out);
        writeEnter(out, ramOrigin);
        out.place(lookUp);
        jumpToTarget(out);
        add(out);
        firstFree = free;
    }

    /**
     * Gives nothing on a host that cannot run the code.
     *
     * @param busiest the guest's registers that most deserve one of the host's
     * @param bytes how much code makes it full, in whole pages
     */
    public static Optional<CodeSpace> open(List<Integer> busiest, long ramOrigin, int bytes) {
        if (!Gate.isOpen()) {
            return Optional.empty();
        }
        CodeSpace space = new CodeSpace(Allocation.of(busiest), ramOrigin, bytes);
        return Gate.unprotect(space.start, space.capacity) == 0 ? Optional.of(space) : Optional.empty();
    }

    /** Begins code, which is to be {@linkplain #add added} before any other is begun. */
    public Assembler begin() {
        return new Assembler(free);
    }

    public void add(Assembler code) {
        overwrite(code);
        free = (code.position() + ALIGNMENT - 1) & -ALIGNMENT;
    }

    public void overwrite(Assembler code) {
        byte[] bytes = code.finish();
        if (code.position() > capacity) {
            throw new IllegalStateException("a region is larger than the reserve for it");
        }
        memory.copyIn(code.origin(), bytes);
    }

    /** Sends the jump or call that ends at a position somewhere else. */
    public void redirect(int end, Label target) {
        Assembler out = new Assembler(end - 4);
        out.distance(target);
        overwrite(out);
    }

    Constant constant(long low, long high) {
        Constant constant = constants.get(List.of(low, high));
        if (constant == null) {
            constant = new Constant(-TABLE_BYTES - (ALIGNMENT * (constants.size() + 1)));
            constants.put(List.of(low, high), constant);
            HostMemory.UNSAFE.putLong(start + constant.position(), low);
            HostMemory.UNSAFE.putLong(start + constant.position() + Long.BYTES, high);
        }
        return constant;
    }

    /** Where the next code will start. */
    public int end() {
        return free;
    }

    public boolean isFull() {
        return free > capacity - RESERVE || ALIGNMENT * constants.size() > CONSTANT_BYTES / 2;
    }

    /** Drops all code. The table must lead to none of it. */
    public void clear() {
        free = firstFree;
        constants.clear();
        requests.subList(1, requests.size()).clear();
    }

    /** Has computed jumps to {@code pc} go to {@code door}, which must check that they were meant for it. */
    public void publish(int pc, Label door) {
        long entry = start - TABLE_BYTES + (2L * (pc & INDEX));
        HostMemory.UNSAFE.putInt(entry, door.position());
    }

    /** Writes a jump to the code for the guest address in RAX. Each has its own, for the host's branch predictor. */
    public void jumpToTarget(Assembler out) {
        findTarget(out);
        out.op(Opcode.JMP, RCX);
    }

    public void callTarget(Assembler out) {
        findTarget(out);
        out.op(Opcode.CALL, RCX);
    }

    private static void findTarget(Assembler out) {
        out.move(RCX, RAX);
        out.arithmetic(Opcode.AND, RCX, INDEX);
        out.op(WIDE + Opcode.LEA, RDX, new Constant(0));
        out.move(RCX, new Address(RDX, RCX, 1, -TABLE_BYTES));
        out.op(WIDE + Opcode.ADD, RCX, RDX);
    }

    /** Writes a return to Java, in {@link #REQUEST_BYTES}, which ends with a jump. */
    public void request(Assembler out, Request request) {
        out.move(Frame.REQUEST, requests.size());
        out.jump(leave);
        requests.add(request);
    }

    /** Runs the code at a label until it returns, and gives its reason. */
    @SuppressWarnings("ReachabilityFenceUsage") // Nothing before the fence can throw.
    public Request run(Frame frame, Label from) {
        Gate.call(start + enter.position(), frame.base(), start + from.position());
        Reference.reachabilityFence(memory);
        return requests.get(frame.get(Frame.REQUEST));
    }

    private void writeEnter(Assembler out, long ramOrigin) {
        // The guest has returned from a function that it was already in.
        Constant returned = new Constant(out.position());
        pushAddress(out, returned);
        out.jump(lookUp);

        out.place(enter);
        for (Register register : PRESERVED) {
            out.opOn(Opcode.PUSH, register);
        }
        out.op(WIDE + MOV, Frame.BASE, RCX);
        out.op(WIDE + MOV_STORE, RSP, Frame.JAVA_STACK);
        out.op(WIDE + Opcode.LEA, RAX, RSP.at(-STACK_BYTES));
        out.op(WIDE + MOV_STORE, RAX, Frame.STACK_LIMIT);
        out.opOn(Opcode.PUSH, Register.R8);
        pushAddress(out, returned);
        out.moveWide(Frame.RAM, ramOrigin);
        transfer(out, MOV);
        out.op(Opcode.JMP, RSP.at(Long.BYTES));
    }

    /** In place of a call: one that never returns makes the host mispredict the returns of all our callers. */
    private static void pushAddress(Assembler out, Constant returnAddress) {
        out.op(WIDE + Opcode.LEA, RCX, returnAddress);
        out.opOn(Opcode.PUSH, RCX);
    }

    /** The guest calls under way are forgotten. Their returns go through the table. */
    private void writeLeave(Assembler out) {
        out.place(leave);
        transfer(out, MOV_STORE);
        out.op(WIDE + MOV, RSP, Frame.JAVA_STACK);
        for (int i = PRESERVED.size() - 1; i >= 0; i--) {
            out.opOn(Opcode.POP, PRESERVED.get(i));
        }
        out.op(Opcode.RET);
    }

    private static void transfer(Assembler out, int opcode) {
        for (int i = 0; i < Allocation.SIZE; i++) {
            out.op(opcode, Frame.GUESTS.get(i), Frame.savedGuest(i));
        }
        out.op(WIDE + opcode, Frame.FUEL, Frame.SAVED_FUEL);
        out.op(opcode, RAX, Frame.SAVED_RAX);
        out.op(opcode, RCX, Frame.SAVED_RCX);
        out.op(opcode, RDX, Frame.SAVED_RDX);
    }
}
