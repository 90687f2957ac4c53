package hirtos.emu.core.debuginfo;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The directories and files in the header of a line program (DWARF 5, 6.2.4). */
final class FileTable {
    private static final int LNCT_PATH = 1;
    private static final int LNCT_DIRECTORY_INDEX = 2;

    private static final int FORM_DATA2 = 0x05;
    private static final int FORM_DATA4 = 0x06;
    private static final int FORM_DATA8 = 0x07;
    private static final int FORM_STRING = 0x08;
    private static final int FORM_BLOCK = 0x09;
    private static final int FORM_DATA1 = 0x0B;
    private static final int FORM_STRP = 0x0E;
    private static final int FORM_UDATA = 0x0F;
    private static final int FORM_DATA16 = 0x1E;
    private static final int FORM_LINE_STRP = 0x1F;

    private record Entry(String path, long directory) {}

    private record Field(long content, int form) {}

    private final Function<String, Optional<ByteBuffer>> sections;
    private final int offsetSize;
    private final List<Entry> directories = new ArrayList<>();
    private final List<Entry> files = new ArrayList<>();

    FileTable(Cursor header, int version, int offsetSize, Function<String, Optional<ByteBuffer>> sections)
            throws DamagedException {
        this.sections = sections;
        this.offsetSize = offsetSize;
        if (version >= 5) {
            readEntries(header, directories);
            readEntries(header, files);
            return;
        }
        // Before version 5, both lists count from 1.
        directories.add(new Entry("", 0));
        files.add(new Entry("", 0));
        for (String path = header.string(); !path.isEmpty(); path = header.string()) {
            directories.add(new Entry(path, 0));
        }
        for (String path = header.string(); !path.isEmpty(); path = header.string()) {
            define(path, header);
        }
    }

    /** Adds a file in the form of versions 2 to 4: its directory, time and size follow. */
    void define(String path, Cursor rest) throws DamagedException {
        files.add(new Entry(path, rest.uleb()));
        rest.uleb();
        rest.uleb();
    }

    /** Directory 0, where the compiler ran, is left off: only version 5 records it here. */
    Optional<String> path(int index) {
        if (index < 0 || index >= files.size() || files.get(index).path.isEmpty()) {
            return Optional.empty();
        }
        Entry file = files.get(index);
        boolean absolute = file.path.startsWith("/") || file.path.startsWith(":", 1);
        if (absolute || file.directory <= 0 || file.directory >= directories.size()) {
            return Optional.of(file.path);
        }
        return Optional.of(directories.get((int) file.directory).path + "/" + file.path);
    }

    private void readEntries(Cursor header, List<Entry> entries) throws DamagedException {
        List<Field> format = new ArrayList<>();
        for (int left = header.u8(); left > 0; left--) {
            format.add(new Field(header.uleb(), (int) header.uleb()));
        }
        for (long left = header.uleb(); left > 0 && !format.isEmpty(); left--) {
            String path = "";
            long directory = 0;
            for (Field field : format) {
                if (field.form == FORM_STRING || field.form == FORM_STRP || field.form == FORM_LINE_STRP) {
                    String text = text(header, field.form);
                    path = field.content == LNCT_PATH ? text : path;
                } else {
                    long number = number(header, field.form);
                    directory = field.content == LNCT_DIRECTORY_INDEX ? number : directory;
                }
            }
            entries.add(new Entry(path, directory));
        }
    }

    private String text(Cursor header, int form) throws DamagedException {
        if (form == FORM_STRING) {
            return header.string();
        }
        String name = form == FORM_STRP ? ".debug_str" : ".debug_line_str";
        Cursor strings = new Cursor(sections.apply(name).orElseThrow(() -> new DamagedException("no " + name)));
        strings.take(header.unsigned(offsetSize));
        return strings.string();
    }

    private static long number(Cursor header, int form) throws DamagedException {
        return switch (form) {
            case FORM_DATA1 -> header.u8();
            case FORM_DATA2 -> header.unsigned(2);
            case FORM_DATA4 -> header.unsigned(4);
            case FORM_DATA8 -> header.unsigned(8);
            case FORM_UDATA -> header.uleb();
            case FORM_DATA16, FORM_BLOCK -> {
                header.take(form == FORM_BLOCK ? header.uleb() : 16);
                yield 0;
            }
            default -> throw new DamagedException("form " + form + " in a table of files");
        };
    }
}
