package hirtos.emu.console.explore;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.time.Time;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.zip.CRC32;

/**
 * What a token holds. A token is {@code v1} and one number in base 36, whose bytes are these fields and a checksum.
 *
 * @param image a checksum of what is loaded
 * @param board a checksum of the options that change a run's timing
 * @param limit when to give up on a run that hangs, in whole nanoseconds like the holds' times
 */
public record Schedule(int image, short board, OptionalLong limit, List<Hold> holds) {
    private static final String VERSION = "v1";
    private static final int RADIX = 36;
    private static final int LONGEST_TOKEN = 1000;
    private static final int MOST_BYTES_PER_HOLD = 24;

    /** Keeps leading zeroes in the number. */
    private static final byte START = 1;

    static Schedule of(Machine fresh, OptionalLong limit, List<Hold> holds) {
        return new Schedule(fresh.image().checksum(), boardOf(fresh), limit, holds);
    }

    public static Schedule parse(String token) {
        if (token.matches("v[0-9][0-9a-z]+") && !token.startsWith(VERSION)) {
            throw new BadInputException("--schedule: this token is of version " + token.charAt(1)
                    + ", and this release reads version 1; run 'explore' again for a new one");
        }
        if (token.length() > LONGEST_TOKEN) {
            throw new BadInputException("--schedule: a token has at most " + LONGEST_TOKEN + " characters");
        }
        if (!token.matches(VERSION + "[0-9a-z]{4,}")) {
            throw damaged();
        }
        byte[] bytes = new BigInteger(token.substring(VERSION.length()), RADIX).toByteArray();
        int end = bytes.length - Short.BYTES;
        if (end < 1 || bytes[0] != START || ByteBuffer.wrap(bytes).getShort(end) != checksum(bytes, end)) {
            throw damaged();
        }
        try {
            return read(ByteBuffer.wrap(bytes, 1, end - 1));
        } catch (BufferUnderflowException e) {
            throw damaged();
        }
    }

    private static Schedule read(ByteBuffer in) {
        int image = in.getInt();
        short board = in.getShort();
        long limit = getTime(in);
        List<Hold> holds = new ArrayList<>();
        while (in.hasRemaining()) {
            int core = Byte.toUnsignedInt(in.get());
            int address = in.getInt();
            long from = getTime(in);
            holds.add(new Hold(core, address, from, Math.min(from + getTime(in), Time.HORIZON)));
        }
        return new Schedule(
                image, board, limit == 0 ? OptionalLong.empty() : OptionalLong.of(limit), List.copyOf(holds));
    }

    public String token() {
        ByteBuffer out = ByteBuffer.allocate(MOST_BYTES_PER_HOLD * (holds.size() + 1));
        putTime(out.put(START).putInt(image).putShort(board), limit.orElse(0));
        for (Hold hold : holds) {
            putTime(out.put((byte) hold.core()).putInt(hold.address()), hold.from());
            putTime(out, hold.length());
        }
        out.putShort(checksum(out.array(), out.position()));
        return VERSION + new BigInteger(out.array(), 0, out.position()).toString(RADIX);
    }

    /** The machine must not have run yet. */
    public void applyTo(Machine fresh) {
        if (image != fresh.image().checksum()) {
            throw new BadInputException("--schedule: this token is for another image than "
                    + fresh.image().name() + "; use the build that was explored, or run 'explore' again");
        }
        if (board != boardOf(fresh)
                || holds.stream().anyMatch(hold -> hold.core() >= fresh.cores().size())) {
            throw new BadInputException("--schedule: this token is for another board, number of cores, clock or"
                    + " wait states; give the options that 'explore' was given");
        }
        fresh.holds().set(holds);
    }

    private static short boardOf(Machine fresh) {
        StringBuilder text = new StringBuilder();
        fresh.cores().forEach(core -> text.append(core.clock().hertz()).append(' '));
        fresh.ram().banks().forEach(bank -> text.append(bank.start()).append(' '));
        for (Speeds.Wait wait : Speeds.Wait.values()) {
            text.append(fresh.speeds().waitOr(wait, -1)).append(' ');
        }
        fresh.hypervisor().ifPresent(kernel -> text.append(kernel.guests()));
        byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
        return checksum(bytes, bytes.length);
    }

    private static short checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (short) crc.getValue();
    }

    /** Nanoseconds, in LEB128. */
    private static void putTime(ByteBuffer out, long time) {
        long rest = time / Time.NANOSECOND;
        for (; rest > 0x7F; rest >>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    private static long getTime(ByteBuffer in) {
        long nanos = 0;
        for (int shift = 0; shift < Long.SIZE - 8; shift += 7) {
            byte next = in.get();
            nanos |= (next & 0x7FL) << shift;
            if (next >= 0 && nanos <= Time.HORIZON / Time.NANOSECOND) {
                return nanos * Time.NANOSECOND;
            }
        }
        throw damaged();
    }

    private static BadInputException damaged() {
        return new BadInputException(
                "--schedule: this is not a whole token; copy all of the one that 'explore' printed");
    }
}
