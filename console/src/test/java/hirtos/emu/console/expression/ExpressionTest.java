package hirtos.emu.console.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.console.Firmware;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.LineTable;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    private static final String ARM = "arm -O2 -g -mthumb";
    private static final Map<String, byte[]> IMAGES = new HashMap<>();

    @TempDir
    Path folder;

    private final Dollars variables = Dollars.variables();
    private Firmware.Stop stop;
    private Context context;

    @ParameterizedTest
    @ValueSource(strings = {"riscv -O0 -gdwarf-2", "riscv -O2 -g", "arm -O0 -g -marm", "arm -O2 -gdwarf-4", ARM})
    void variablesHaveTheValuesThatTheSourceGaveThem(String build) throws Exception {
        load(build);
        prints("""
                passed => 21
                wide => -5000000000
                point => {x = 3, y = 4}
                real => 2.5
                constant => 77
                doubled => 42
                calls => 41
                stop::calls => 41
                counter => 1000
                values.c::counter => -3
                'values.c'::hidden => 11
                small => 200 '\\310'
                big => 18364758544493064720
                third => 0.333333343
                tiny => 1.4999999999999999e-07
                colour => BLUE
                flags => (READ | RUN)
                grid => {{1, 2, 3}, {4, 5, -6}}
                sparse => {7, 8, 0 <repeats 28 times>}
                text => "hi\\n\\"", '\\000' <repeats 19 times>
                corners => {{x = 1, y = 2}, {x = 3, y = 4}}
                fields => {low = 5, middle = -9, wide = 78187493530, on = true}
                first.next->bytes[2] => 3 '\\003'
                last.next => (struct node *) 0x0
                start == main => 1
                """);
        select(1);
        prints("kept => 20\nconsumed => 99\ncounter => -3");
        assertThat(print("lost")).isIn("13", build.contains("-O0") ? "13" : "<optimized out>");
    }

    @Test
    void operatorsFollowTheRulesOfC() throws Exception {
        load(ARM);
        prints("""
                1 + 2 * 3 << 1 | 1 => 15
                -7 / 2 * 10 + -7 % 2 => -31
                -1 < 1u => 0
                -1 < 1ll + 0u => 1
                0xffffffff + 1 => 0
                4294967295 + 1 => 4294967296
                0x1e+1 => 31
                small + small => 400
                ~small => -201
                fields.low - 6 => -1
                big >> 60 => 15
                big / 2 > 0 && (long long)big < 0 => 1
                (signed char)small => -56 '\\310'
                (uint8_t)-1 + 0 => 255
                (small) - 1 => 199
                (int)-2.9 => -2
                1 / 2.0 => 0.5
                third * 3 == 1 => 1
                0.0 / 0 == 0.0 / 0 => 0
                1 ? -1 : 0u => 4294967295
                0 && 1 / 0 || 1 || *0xf0000000 => 1
                colour == BLUE && GREEN == 5 => 1
                (enum colour)5 => GREEN
                sizeof grid + sizeof(point_t) + sizeof *last.next => 32
                &corners[1] - corners => 1
                *(grid[1] + 2) => -6
                ((point_t *)sparse)->y => 8
                *(unsigned)&sparse => 7
                sparse[0]@3 => {7, 8, 0}
                "a\\tb"[1] == '\\t' => 1
                $_streq(first.name, "first") + $_streq(text, "hi") => 1
                $sp == $r13 && $cycles > 0 => 1
                """);
        assertThat(print("&grid[1]")).matches("\\(short \\(\\*\\)\\[3]\\) 0x\\w+ <grid\\+6>");
        assertThat(print("start")).matches("\\(int \\(\\*\\)\\(void\\)\\) 0x\\w+ <main>");
        assertThat(Expression.parse("grid[1]").print(context, Format.of("x"))).isEqualTo("{0x4, 0x5, 0xfffa}");
    }

    @Test
    void assignmentChangesOnlyItsTarget() throws Exception {
        load(ARM);
        prints("""
                fields.middle = 65 => -63
                fields => {low = 5, middle = -63, wide = 78187493530, on = true}
                corners[0] = corners[1], corners[0].y *= 2.5, corners => {{x = 3, y = 10}, {x = 3, y = 4}}
                $old = small++, small - $old => 1
                text = "ab", text => "ab", '\\000' <repeats 21 times>
                wide = 1ll << 40, wide => 1099511627776
                $r9 = 7.9, $r9 += 1 => 8
                sizeof(small = 0) + small => 202
                """);
        assertThat(stop.machine().cores().get(0).slots[9]).isEqualTo(8);
        select(1);
        fails("$r4 = 1 => only in the innermost frame");
    }

    @Test
    void anImageWithoutDwarfStillHasItsSymbols() throws Exception {
        load("riscv -O2 -g0");
        prints("big => 18364758544493064720\n(int)counter => -3\n((short *)&grid)[5] => -6\n$pc > stop => 1");
    }

    @Test
    void anErrorNamesItsCause() throws Exception {
        load(ARM);
        fails("""
                1 + => expected a value at the end
                (1 2) => expected ')' at column 4
                "abc => a quote is not closed
                09 => is not a number
                main() => cannot call
                missing => named 'missing'
                other.c::x => no source file 'other.c'
                first.nope => struct node has no member 'nope'
                (struct nope *)0 => no type named 'struct nope'
                *0xf0000000 => cannot read memory at 0xf0000000
                1 % 0 => division by zero
                1 << 32 => cannot shift
                third & 1 => needs integers
                first + 1 => not struct node
                &fields.low => has no address
                3 = 4 => cannot assign
                $nope => has not been set
                """);
        fails("(".repeat(300) + "1 => nests too deeply\n" + "1+".repeat(5000) + "1 => too long");
    }

    @Test
    void aLineLeadsToItsCodeAndBack() throws Exception {
        load("riscv -O0 -g");
        LineTable lines = context.image().debugInfo().lines();
        int call = Firmware.line("values.c", "call");
        int afterBlank =
                (int) lines.statementsFrom("values.c", call - 1).get(0).code().start();
        int body = lines.afterPrologue(
                stop.frames().get(1).scope().orElseThrow().code().get(0));

        assertThat(lines.statementAt(afterBlank).orElseThrow().line().line()).isEqualTo(call);
        assertThat(lines.lineAt(body).orElseThrow().line()).isEqualTo(Firmware.line("values.c", "middle"));
        assertThat(lines.statementsFrom("alues.c", 1)).isEmpty();
    }

    @Test
    void randomTextGivesAValueOrAnError() throws Exception {
        load(ARM);
        List<String> words = List.of(
                "first grid text point third main $sp $v 0 1 -1 2.5 \"s\" ( ) ( ) [ ] . next * & - ~ / << = @ ? : , sizeof (int) (void*) ++ point_t"
                        .split(" "));
        Random random = new Random(1);
        int values = 0;
        for (int i = 0; i < 3000; i++) {
            values += succeeds(random.ints(1 + random.nextInt(5), 0, words.size())
                    .mapToObj(words::get)
                    .collect(Collectors.joining(" ")));
        }
        assertThat(values).isGreaterThan(150);
    }

    @Test
    void damagedDwarfCostsOnlyInformation() throws Exception {
        load(ARM);
        byte[] sound = IMAGES.get(ARM);
        String file = new String(sound, StandardCharsets.ISO_8859_1);
        List<String> sections = List.of("info", "abbrev", "frame", "loclists", "rnglists", "line");
        Random random = new Random(1);
        int values = 0;
        for (int i = 0; i < 120; i++) {
            ByteBuffer section = stop.machine()
                    .image()
                    .section(".debug_" + sections.get(i % 6))
                    .orElseThrow();
            int size = section.remaining();
            int start = file.indexOf(StandardCharsets.ISO_8859_1.decode(section).toString());
            byte[] damaged = sound.clone();
            random.ints(3, 0, size).forEach(offset -> damaged[start + offset] += (byte) (1 + offset * 37));
            Image image = Image.parse("app.elf", damaged);
            Cpu core = stop.machine().cores().get(0);
            for (Frame frame : new Unwinder(stop.machine(), core, image).backtrace(20)) {
                context =
                        Context.of(image, core, frame, Memory.of(stop.machine().ram()), variables);
                values += Stream.of("point", "wide", "consumed", "first", "fields", "grid", "&start")
                        .mapToInt(this::succeeds)
                        .sum();
            }
        }
        assertThat(values).isGreaterThan(800);
    }

    private int succeeds(String text) {
        try {
            print(text);
            return 1;
        } catch (BadInputException e) {
            return 0;
        }
    }

    private void load(String build) throws Exception {
        if (!IMAGES.containsKey(build)) {
            String[] parts = build.split(" ", 2);
            IMAGES.put(build, Firmware.build(folder, parts[0], "values.c", parts[1]));
        }
        stop = Firmware.run(IMAGES.get(build));
        select(0);
    }

    private void select(int frame) {
        Machine machine = stop.machine();
        context = Context.of(
                machine.image(), machine.cores().get(0), stop.frames().get(frame), Memory.of(machine.ram()), variables);
    }

    private String print(String text) {
        return Expression.parse(text).print(context, Format.NATURAL);
    }

    private void prints(String table) {
        assertThat(table.lines().map(row -> row.split(" => ", 2)[0]).map(text -> text + " => " + print(text)))
                .containsExactlyElementsOf(table.lines().toList());
    }

    private void fails(String table) {
        table.lines()
                .map(row -> row.split(" => ", 2))
                .forEach(row -> assertThatThrownBy(() -> print(row[0]))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(row[1]));
    }
}
