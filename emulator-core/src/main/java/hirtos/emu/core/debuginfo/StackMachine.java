package hirtos.emu.core.debuginfo;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a DWARF expression (DWARF 5, 2.5 and 2.6). A piece that needs something unknown is optimized out. */
final class StackMachine {
    private static final int MOST_STEPS = 2000;
    private static final int LARGEST_PIECE = 1 << 24;
    private static final int LIT0 = 0x30;
    private static final int REG0 = 0x50;
    private static final int BREG0 = 0x70;
    private static final int REGX = 0x90;
    private static final int STACK_VALUE = 0x9F;
    private static final int REGVAL_TYPE = 0xA5;
    private static final int GNU_REGVAL_TYPE = 0xF5;

    private final FrameState frame;
    private final @Nullable Unit unit;
    private final Supplier<OptionalInt> frameBase;
    private final List<Operand> stack = new ArrayList<>();
    private final List<Location.Piece> pieces = new ArrayList<>();
    private @Nullable Location place;
    private boolean unknown;

    StackMachine(FrameState frame, @Nullable Unit unit, Supplier<OptionalInt> frameBase) {
        this.frame = frame;
        this.unit = unit;
        this.frameBase = frameBase;
    }

    StackMachine pushing(int word) {
        stack.add(Operand.word(word));
        return this;
    }

    Location locate(Cursor code) {
        return Reading.or(Location.NOWHERE, () -> {
            run(code.rest());
            return pieces.isEmpty() ? finish() : new Location.Pieces(List.copyOf(pieces));
        });
    }

    /** The number that an expression leaves, or the content of the register that it names. */
    OptionalLong value(Cursor code) {
        return Reading.or(OptionalLong.empty(), () -> {
            run(code.rest());
            long bits =
                    place instanceof Location.InRegister register ? register(register.number(), 4) : pop().unsigned();
            return unknown ? OptionalLong.empty() : OptionalLong.of(bits);
        });
    }

    private void run(Cursor in) throws DamagedException {
        for (int steps = 0; in.hasMore(); steps++) {
            int code = in.u8();
            if (steps > MOST_STEPS) {
                throw new DamagedException("an expression does not end");
            } else if (code < LIT0) {
                compute(code, in);
            } else if (code < REG0) {
                push(code - LIT0);
            } else if (code < BREG0) {
                place = new Location.InRegister(code - REG0);
            } else if (code < REGX) {
                push(register(code - BREG0, 4) + in.sleb());
            } else {
                describe(code, in);
            }
        }
    }

    private void compute(int code, Cursor in) throws DamagedException {
        switch (code) {
            case 0x03 -> push(in.unsigned(4)); // addr
            case 0x06 -> push(load(4)); // deref
            case 0x08, 0x0A, 0x0C, 0x0E -> constant(in.unsigned(1 << ((code - 0x08) / 2)), in); // const1u to const8u
            case 0x09, 0x0B, 0x0D, 0x0F -> constant(in.signed(1 << ((code - 0x09) / 2)), in); // const1s to const8s
            case 0x10 -> constant(in.uleb(), in); // constu
            case 0x11 -> constant(in.sleb(), in); // consts
            case 0x12 -> stack.add(peek(0)); // dup
            case 0x13 -> pop(); // drop
            case 0x14 -> stack.add(peek(1)); // over
            case 0x15 -> stack.add(peek(in.u8())); // pick
            case 0x16, 0x17 -> { // swap, rot
                peek(code - 0x15);
                Collections.rotate(stack.subList(stack.size() - (code - 0x14), stack.size()), 1);
            }
            case 0x19 -> replace(Math.abs(peek(0).integer())); // abs
            case 0x1F -> replace(-peek(0).integer()); // neg
            case 0x20 -> replace(~peek(0).integer()); // not
            case 0x23 -> replace(peek(0).integer() + in.uleb()); // plus_uconst
            case 0x28, 0x2F -> { // bra, skip
                long distance = in.signed(2);
                if (code == 0x2F || pop().bits() != 0) {
                    in.seek(in.position() + distance);
                }
            }
            default -> {
                Operand right = pop();
                stack.add(pop().apply(code, right));
            }
        }
    }

    /** The codes from 0xE0 are GNU's names for what version 5 adopted. */
    private void describe(int code, Cursor in) throws DamagedException {
        switch (code) {
            case REGX -> place = new Location.InRegister((int) in.uleb());
            case 0x91 -> push(known(frameBase.get()) + in.sleb()); // fbreg
            case 0x92 -> push(register((int) in.uleb(), 4) + in.sleb()); // bregx
            case 0x93 -> piece(in.uleb() * 8, 0); // piece
            case 0x94 -> push(load(in.u8())); // deref_size
            case 0x96, 0xF0 -> {} // nop, GNU_uninit
            case 0x9B, 0xE0 -> push(pop().bits() + known(frame.threadStorage())); // form_tls_address
            case 0x9C -> push(known(frame.frameAddress())); // call_frame_cfa
            case 0x9D -> piece(in.uleb(), in.uleb()); // bit_piece
            case 0x9E -> place = new Location.Computed(in.take(in.uleb()).bits()); // implicit_value
            case STACK_VALUE -> place = new Location.Computed(BigInteger.valueOf(pop().bits()));
            case 0xA0, 0xF2 -> { // implicit_pointer: it points at something that has no address
                in.take(unit().offsetSize);
                in.sleb();
                unknown = true;
            }
            case 0xA1, 0xA2 -> push(unit().address(in.uleb())); // addrx, constx
            case 0xA3, 0xF3 -> entryValue(in.take(in.uleb()));
            case 0xA4, 0xF4 -> stack.add(type(in).with(in.unsigned(in.u8()))); // const_type
            case REGVAL_TYPE, GNU_REGVAL_TYPE -> {
                int number = (int) in.uleb();
                Operand type = type(in);
                stack.add(type.with(register(number, type.size())));
            }
            case 0xA6, 0xF6 -> { // deref_type
                long bits = load(in.u8());
                stack.add(type(in).with(bits));
            }
            case 0xA8, 0xF7 -> convert(pop(), type(in));
            case 0xA9, 0xF9 -> stack.add(type(in).with(pop().bits())); // reinterpret
            case 0xFA -> { // GNU_parameter_ref
                in.take(4);
                push(known(OptionalInt.empty()));
            }
            default -> throw new DamagedException("operation " + code);
        }
    }

    /** The standard cuts a constant to a word (2.5.1.1), but Clang gives the whole value of a long long this way. */
    private void constant(long bits, Cursor next) throws DamagedException {
        boolean isValue = next.hasMore() && next.rest().u8() == STACK_VALUE;
        stack.add(isValue ? new Operand(bits, Long.BYTES, Type.Encoding.SIGNED, false) : Operand.word(bits));
    }

    private void convert(Operand value, Operand type) throws DamagedException {
        type.integer();
        stack.add(type.with(value.generic() ? value.unsigned() : value.integer()));
    }

    private void entryValue(Cursor what) throws DamagedException {
        int code = what.u8();
        boolean typed = code == REGVAL_TYPE || code == GNU_REGVAL_TYPE;
        int number = typed || code == REGX ? (int) what.uleb() : code - REG0;
        Operand type = typed ? type(what) : Operand.word(0);
        boolean plain = !what.hasMore() && (typed || code == REGX || (code >= REG0 && code < BREG0));
        OptionalLong value = plain ? frame.entryValue(number) : OptionalLong.empty();
        unknown |= value.isEmpty();
        stack.add(type.with(value.orElse(0)));
    }

    /** Zero, of the base type that the next operand refers to. */
    private Operand type(Cursor in) throws DamagedException {
        long offset = in.uleb();
        if (offset == 0) {
            return Operand.word(0);
        }
        if (Types.of(unit().local(offset)) instanceof Type.Scalar type && type.size() <= 8) {
            return new Operand(0, type.size(), type.encoding(), false);
        }
        throw new DamagedException("not a base type");
    }

    private void piece(long bits, long offset) throws DamagedException {
        if (bits < 0 || bits > LARGEST_PIECE || offset < 0 || offset > LARGEST_PIECE) {
            throw new DamagedException("a huge piece");
        }
        pieces.add(new Location.Piece(finish(), (int) bits, (int) offset));
        stack.clear();
        place = null;
        unknown = false;
    }

    private Location finish() throws DamagedException {
        if (unknown || (place == null && stack.isEmpty())) {
            return Location.NOWHERE;
        }
        return place != null ? place : new Location.InMemory((int) pop().bits());
    }

    private long register(int number, int size) {
        long low = known(frame.register(number, 0));
        return size <= 4 ? low : low | known(frame.register(number, 1)) << 32;
    }

    private long load(int size) throws DamagedException {
        int address = (int) pop().bits();
        Optional<byte[]> bytes = unknown ? Optional.empty() : frame.read(address, size);
        unknown = bytes.isEmpty();
        return unknown ? 0 : new Cursor(ByteBuffer.wrap(bytes.get())).unsigned(size);
    }

    private long known(OptionalInt word) {
        unknown |= word.isEmpty();
        return Integer.toUnsignedLong(word.orElse(0));
    }

    private Unit unit() throws DamagedException {
        if (unit == null) {
            throw new DamagedException("an operation that needs a unit");
        }
        return unit;
    }

    private void push(long word) {
        stack.add(Operand.word(word));
    }

    private void replace(long bits) throws DamagedException {
        stack.add(pop().with(bits));
    }

    private Operand peek(int depth) throws DamagedException {
        if (depth >= stack.size()) {
            throw new DamagedException("the stack is empty");
        }
        return stack.get(stack.size() - 1 - depth);
    }

    private Operand pop() throws DamagedException {
        Operand top = peek(0);
        stack.remove(stack.size() - 1);
        return top;
    }
}
