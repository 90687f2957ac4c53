package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Debugger;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.separation.Partition;
import hirtos.emu.separation.Partitions;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** The commands that show what the kernels and the processor's controllers hold, and that manage partitions. */
public final class KernelVerbs {
    private KernelVerbs() {}

    public static List<Verb> all() {
        return List.of(
                table(
                        Inspectable.Topic.THREADS,
                        "List the threads: priorities, CPU share, stack use, what each waits for"),
                table(Inspectable.Topic.MUTEXES, "List the mutexes, their owners and their waiters"),
                table(Inspectable.Topic.CONDVARS, "List the condition variables and their waiters"),
                table(Inspectable.Topic.TIMERS, "List the timers"),
                table(
                        Inspectable.Topic.OBJECTS,
                        "List the queues, semaphores and other objects of the library and the skins"),
                table(Inspectable.Topic.IRQS, "List this core's interrupts that are enabled, pending or active"),
                table(Inspectable.Topic.MPU, "List this core's MPU regions or PMP entries"),
                Verb.of("partitions", "", "List the partitions", "partitions", line -> KernelVerbs::list),
                Verb.of("partition", "NAME", "Focus on a partition", "partition control", KernelVerbs::focus),
                operation("suspend", "Take a partition off its core", Partitions::suspend),
                operation("resume", "Let a suspended partition go on", Partitions::resume),
                operation("reboot", "Start a partition afresh from its image", Partitions::reboot));
    }

    private static Verb table(Inspectable.Topic topic, String summary) {
        String name = topic.name().toLowerCase(Locale.ROOT);
        return Verb.of(name, "", summary, name, line -> LookVerbs.view(views -> views.tables(topic)));
    }

    private static void list(Session session) {
        Table table = new Table();
        table.row("partition", "core", "status", "boots", "switches", "failover");
        for (Partition each : partitions(session).all()) {
            table.row(
                    each.name(),
                    Integer.toString(each.spec().core()),
                    each.status().toString(),
                    Integer.toString(each.boots()),
                    Long.toString(each.switchesIn()),
                    each.spec().backup().orElse("-"));
        }
        session.answer(table.toString());
    }

    private static Action focus(Line line) {
        String name = line.word("a partition's name");
        return session -> {
            Partition partition = partitions(session).named(name);
            Debugger debugger = session.target().debugger();
            debugger.focus().selectPartition(partition.id());
            session.answer(debugger.listing().here(false));
        };
    }

    private static Verb operation(String name, String summary, BiConsumer<Partitions, Partition> change) {
        return Verb.of(name, "PARTITION", summary, name + " control", line -> {
            String which = line.word("a partition's name");
            return session -> {
                Partitions all = partitions(session);
                session.target().poke(machine -> change.accept(all, all.named(which)));
            };
        });
    }

    private static Partitions partitions(Session session) {
        return session.machine()
                .part(Partitions.class)
                .orElseThrow(() ->
                        new BadInputException("there are no partitions; load a manifest, or the sample 'partitions'"));
    }
}
