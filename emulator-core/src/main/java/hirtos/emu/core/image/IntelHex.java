package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;

/** Reads Intel HEX, with both segment and linear addresses. */
final class IntelHex {
    /** The length of each type of record but data, by its number. */
    private static final int[] LENGTHS = {-1, 0, 2, 4, 2, 4};

    private static final int MOST_RUNS = 500_000;
    private static final int SEGMENT_BYTES = 0x1_0000;

    private final String name;
    private final List<Segment> segments = new ArrayList<>();
    private final ByteArrayOutputStream run = new ByteArrayOutputStream();
    private OptionalInt start = OptionalInt.empty();
    private int runAddress;
    private int base;
    private int lineNumber;
    private boolean segmented;
    private boolean ended;

    IntelHex(String name, byte[] text) {
        this.name = name;
        try {
            BufferedReader in = TextFiles.reader(new ByteArrayInputStream(text));
            for (String line = TextFiles.line(in); line != null; line = TextFiles.line(in)) {
                lineNumber++;
                // DOS tools end a file with Ctrl-Z.
                String record = line.replace('\u001A', ' ').strip();
                if (!record.isEmpty()) {
                    apply(decode(record));
                }
            }
        } catch (IOException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
        if (!ended) {
            throw new BadInputException(name + ": cut short: it has no end-of-file record; copy or build it again");
        }
        endRun();
        if (segments.isEmpty()) {
            throw new BadInputException(name + ": holds no data records");
        }
    }

    List<Segment> segments() {
        return segments;
    }

    /** The start record's address, or else the lowest address that is loaded. */
    int entry() {
        return start.orElse(
                (int) segments.stream().mapToLong(s -> s.range().start()).min().orElseThrow());
    }

    private byte[] decode(String record) {
        if (ended) {
            throw bad("text after the end-of-file record; to join two files, remove the first one's last line");
        }
        if (record.charAt(0) != ':' || !record.chars().skip(1).allMatch(HexFormat::isHexDigit)) {
            throw bad("not an Intel HEX record, which is a colon and hexadecimal digits");
        }
        if (record.length() < 11 || record.length() != 11 + 2 * HexFormat.fromHexDigits(record, 1, 3)) {
            throw bad("the record is cut short, or longer than its count says");
        }
        byte[] bytes = HexFormat.of().parseHex(record, 1, record.length());
        int sum = 0;
        for (byte b : bytes) {
            sum += b;
        }
        if ((sum & 0xFF) != 0) {
            throw bad("wrong checksum; the file is damaged");
        }
        return bytes;
    }

    private void apply(byte[] bytes) {
        ByteBuffer record = ByteBuffer.wrap(bytes);
        int length = bytes[0] & 0xFF;
        int type = bytes[3] & 0xFF;
        if (type >= LENGTHS.length || (type != 0 && length != LENGTHS[type])) {
            throw bad("there is no record of type " + type + " with " + length + " bytes");
        }
        switch (type) {
            case 0 -> {
                // An offset wraps around within its segment, though not under a linear address.
                int first = segmented ? Math.min(length, SEGMENT_BYTES - record.getChar(1)) : length;
                place(base + record.getChar(1), bytes, 4, first);
                place(base, bytes, 4 + first, length - first);
            }
            case 1 -> ended = true;
            case 2, 4 -> {
                segmented = type == 2;
                base = record.getChar(4) << (segmented ? 4 : 16);
            }
            case 3 -> start = OptionalInt.of((record.getChar(4) << 4) + record.getChar(6));
            default -> start = OptionalInt.of(record.getInt(4));
        }
    }

    private void place(int address, byte[] bytes, int from, int length) {
        if (length > 0 && address != runAddress + run.size()) {
            endRun();
            runAddress = address;
        }
        run.write(bytes, from, length);
    }

    private void endRun() {
        if (segments.size() > MOST_RUNS) {
            throw bad("its data lies in more than " + MOST_RUNS + " separate pieces");
        }
        if (run.size() > 0) {
            segments.add(new Segment(runAddress, run.toByteArray(), run.size()));
            run.reset();
        }
    }

    private BadInputException bad(String cause) {
        return new BadInputException(name + ": line " + lineNumber + ": " + cause);
    }
}
