package hirtos.emu.core.x86;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Writes the least that Linux's dynamic linker takes for a shared object: some functions, and no imports. */
final class SharedObject {
    private static final int PAGE = 4096;
    private static final int HEADER_BYTES = 64;
    private static final int SEGMENT_BYTES = 56;
    private static final int SYMBOL_BYTES = 24;

    /** Where each part is in the file. */
    private static final int DYNAMIC = 0x140;

    private static final int HASH = 0x200;
    private static final int SYMBOLS = 0x300;
    private static final int NAMES = 0x400;
    static final int CODE = 0x800;

    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final int PT_GNU_STACK = 0x6474_E551;
    private static final int READ_EXECUTE = 5;
    private static final int READ_WRITE = 6;
    private static final byte GLOBAL_FUNCTION = 0x12;

    private final ByteBuffer file = ByteBuffer.allocate(PAGE).order(ByteOrder.LITTLE_ENDIAN);

    private SharedObject() {}

    /** {@code code} starts at {@link #CODE}, and {@code functions} gives positions in it. */
    static byte[] of(byte[] code, Map<String, Integer> functions) {
        SharedObject object = new SharedObject();
        object.header();
        object.symbols(functions);
        return object.file.put(CODE, code).array();
    }

    /** The one page is mapped twice, since the linker writes to the dynamic section. */
    private void header() {
        file.put(new byte[] {0x7F, 'E', 'L', 'F', 2, 1, 1}).position(16);
        file.putShort((short) 3).putShort((short) 62).putInt(1); // ET_DYN, EM_X86_64, EV_CURRENT
        file.putLong(0).putLong(HEADER_BYTES).putLong(0).putInt(0);
        file.putShort((short) HEADER_BYTES).putShort((short) SEGMENT_BYTES).putShort((short) 4);
        file.position(HEADER_BYTES);
        segment(PT_LOAD, READ_EXECUTE, 0, 0, PAGE);
        segment(PT_LOAD, READ_WRITE, 0, PAGE, PAGE);
        segment(PT_DYNAMIC, READ_WRITE, DYNAMIC, PAGE + DYNAMIC, HASH - DYNAMIC);
        segment(PT_GNU_STACK, READ_WRITE, 0, 0, 0);
        file.position(DYNAMIC);
        // DT_HASH, DT_STRTAB, DT_SYMTAB, DT_STRSZ and DT_SYMENT.
        for (long word : new long[] {4, HASH, 5, NAMES, 6, SYMBOLS, 10, CODE - NAMES, 11, SYMBOL_BYTES}) {
            file.putLong(word);
        }
    }

    private void segment(int type, int rights, long offset, long address, long size) {
        file.putInt(type).putInt(rights).putLong(offset).putLong(address).putLong(address);
        file.putLong(size).putLong(size).putLong(type == PT_LOAD ? PAGE : Long.BYTES);
    }

    /** The hash table has one bucket, whose chain leads from the last symbol to the first. */
    private void symbols(Map<String, Integer> functions) {
        int count = functions.size();
        file.position(HASH).putInt(1).putInt(count + 1).putInt(count).putInt(0);
        for (int i = 0; i < count; i++) {
            file.putInt(i);
        }
        file.position(SYMBOLS + SYMBOL_BYTES);
        int name = 1;
        for (Map.Entry<String, Integer> function : functions.entrySet()) {
            file.putInt(name).put(GLOBAL_FUNCTION).put((byte) 0).putShort((short) 1);
            file.putLong(function.getValue()).putLong(0);
            file.put(NAMES + name, function.getKey().getBytes(StandardCharsets.US_ASCII));
            name += function.getKey().length() + 1;
        }
    }
}
