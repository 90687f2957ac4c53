package hirtos.emu.core.debuginfo;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The directories and files in the header of a line program (DWARF 5, 6.2.4). */
final class FileTable {
    private static final int LNCT_PATH = 1;
    private static final int LNCT_DIRECTORY_INDEX = 2;

    /** About what an item takes on the heap, besides its path. */
    private static final int ITEM_BYTES = 80;

    private record Item(String path, long directory) {}

    private record Field(long content, int form) {}

    private final Sections sections;
    private final List<Item> directories = new ArrayList<>();
    private final List<String> files = new ArrayList<>();

    /** {@code folder} is where the compiler ran. Version 5 records that here, as directory 0. */
    FileTable(Cursor header, int version, int offsetSize, Sections sections, String folder) throws DamagedException {
        this.sections = sections;
        if (version >= 5) {
            directories.addAll(items(header, offsetSize));
            for (Item file : items(header, offsetSize)) {
                add(file);
            }
            return;
        }
        // Before version 5, both lists count from 1.
        directories.add(new Item(folder, 0));
        files.add("");
        for (String path = header.string(); !path.isEmpty(); path = header.string()) {
            sections.spend((long) ITEM_BYTES + path.length());
            directories.add(new Item(path, 0));
        }
        for (String path = header.string(); !path.isEmpty(); path = header.string()) {
            define(path, header);
        }
    }

    /** Adds a file in the form of versions 2 to 4: its directory, time and size follow. */
    void define(String path, Cursor rest) throws DamagedException {
        add(new Item(path, rest.uleb()));
        rest.uleb();
        rest.uleb();
    }

    /** Line 0 means none. */
    Optional<SourceLine> line(int file, int line) {
        return line <= 0 || file < 0 || file >= files.size() || files.get(file).isEmpty()
                ? Optional.empty()
                : Optional.of(new SourceLine(files.get(file), line));
    }

    private void add(Item file) throws DamagedException {
        String folder = directories.isEmpty() ? "" : directories.get(0).path;
        if (file.directory > 0 && file.directory < directories.size()) {
            folder = SourcePaths.join(folder, directories.get((int) file.directory).path);
        }
        sections.spend((long) ITEM_BYTES + folder.length() + file.path.length());
        files.add(file.path.isEmpty() ? "" : Cursor.legible(SourcePaths.join(folder, file.path)));
    }

    private List<Item> items(Cursor header, int offsetSize) throws DamagedException {
        List<Field> format = new ArrayList<>();
        for (int left = header.u8(); left > 0; left--) {
            format.add(new Field(header.uleb(), (int) header.uleb()));
        }
        long count = header.uleb();
        if (count < 0 || count > header.remaining()) {
            throw new DamagedException("more files than bytes");
        }
        List<Item> items = new ArrayList<>();
        while (items.size() < count) {
            String path = "";
            long directory = 0;
            for (Field field : format) {
                Attribute value = Attribute.read(header, field.form, 5, offsetSize);
                path = field.content == LNCT_PATH ? value.text(sections) : path;
                directory = field.content == LNCT_DIRECTORY_INDEX ? value.number() : directory;
            }
            sections.spend((long) ITEM_BYTES + path.length());
            items.add(new Item(path, directory));
        }
        return items;
    }
}
