package hirtos.emu.console;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClass.Predicates;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Stateful;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. This module is the only one that sees all the others. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hirtos.emu");

    private static DescribedPredicate<JavaClass> in(String packages) {
        return Predicates.resideInAnyPackage(Arrays.stream(packages.split(" "))
                .map(name -> "hirtos.emu." + name + "..")
                .toArray(String[]::new));
    }

    private static DescribedPredicate<JavaClass> oursOutside(String packages) {
        return Predicates.resideInAPackage("hirtos.emu..").and(DescribedPredicate.not(in(packages)));
    }

    @ParameterizedTest
    @CsvSource({
        "core, core",
        "riscv, riscv core",
        "arm, arm core",
        "kernel, kernel arm riscv core",
        "separation, separation kernel.port arm core",
        "separation.manifest, separation core",
        "samples, samples",
        "console.io, console.io core",
        "console.trace, console.trace console.run console.io core",
        "console.expression, console.expression core",
        "console.explore, console.explore console.load console.run console.io kernel core",
        "console.run, console.run console.io core"
    })
    void aPartUsesOnlyThoseBelowIt(String part, String allowed) {
        noClasses()
                .that(in(part))
                .should()
                .dependOnClassesThat(oursOutside(allowed))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({"kernel, kernel.port", "separation, separation.port separation.manifest"})
    void outsideItsPortsAKernelKnowsNoProcessorAndNoEmulator(String kernel, String edges) {
        // Saving state, refusing bad input and address ranges belong to the whole project, not to the emulator.
        DescribedPredicate<JavaClass> shared = in("core.state")
                .or(Predicates.resideInAPackage("hirtos.emu.core"))
                .or(Predicates.equivalentTo(Range.class));
        noClasses()
                .that(in(kernel).and(DescribedPredicate.not(in(edges))))
                .should()
                .dependOnClassesThat(oursOutside(kernel).or(in(edges)).and(DescribedPredicate.not(shared)))
                .check(PRODUCT);
    }

    @Test
    void theConsoleKnowsAProcessorOnlyByItsBoards() {
        noClasses()
                .that(in("console"))
                .should()
                .dependOnClassesThat(oursOutside("console core kernel separation samples")
                        .and(DescribedPredicate.not(Predicates.implement(Board.class))))
                .check(PRODUCT);
    }

    @Test
    void modulesAndThePackagesOfTheConsoleAndTheKernelFormNoCycles() {
        slices().matching("hirtos.emu.kernel.(**)").should().beFreeOfCycles().check(PRODUCT);
        slices().matching("hirtos.emu.separation.(**)")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
        slices().matching("hirtos.emu.(*)..").should().beFreeOfCycles().check(PRODUCT);
        slices().matching("hirtos.emu.console.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noStaticFieldCanBeAssigned() {
        fields().that().areStatic().should().beFinal().check(PRODUCT);
    }

    @Test
    void noStaticFieldHoldsSomethingMadeToChange() {
        noFields()
                .that()
                .areStatic()
                .should()
                .haveRawType(Predicates.assignableTo(Stateful.class)
                        .or(Predicates.resideInAPackage("java.util.concurrent.."))
                        .or(Predicates.belongToAnyOf(ThreadLocal.class, StringBuilder.class, Random.class)))
                .check(PRODUCT);
    }

    @Test
    void aStaticArrayIsNotOfferedToOtherPackages() {
        noFields()
                .that()
                .haveModifier(JavaModifier.STATIC)
                .and()
                .haveRawType(DescribedPredicate.describe("an array", JavaClass::isArray))
                .should()
                .bePublic()
                .check(PRODUCT);
    }

    @Test
    void aStaticCollectionCannotBeChanged() throws IllegalAccessException {
        for (JavaClass type : PRODUCT) {
            for (var field : type.getFields()) {
                JavaClass held = field.getRawType();
                if (field.getModifiers().contains(JavaModifier.STATIC)
                        && (held.isAssignableTo(Collection.class) || held.isAssignableTo(Map.class))) {
                    var reflected = field.reflect();
                    reflected.setAccessible(true);
                    assertThat(reflected.get(null).getClass().getName())
                            .as(field.getFullName())
                            .containsAnyOf("Immutable", "Unmodifiable");
                }
            }
        }
    }

    @Test
    void onlyMainTouchesTheProcesssStreamsOrEndsIt() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(Main.class)
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .accessField(System.class, "in")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }
}
