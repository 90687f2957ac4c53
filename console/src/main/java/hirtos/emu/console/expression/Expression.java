package hirtos.emu.console.expression;

import java.util.Set;
import java.util.stream.Collectors;

/** A C expression that has been checked for syntax. Every failure, then or later, is a {@link BadInputException}. */
public final class Expression {
    private final String text;
    private final Node root;
    private final Set<String> doubtful;
    private final boolean assigns;

    private Expression(String text) {
        Parser parser = new Parser(text, Set.of());
        this.text = text;
        this.root = parser.parse();
        this.doubtful = parser.doubtful;
        this.assigns = parser.assigns;
    }

    /** It needs no image, so a script can be checked before it runs. */
    public static Expression parse(String text) {
        return new Expression(text);
    }

    /** Whether it may change something. A condition or an assertion should not. */
    public boolean assigns() {
        return assigns;
    }

    public Value evaluate(Context context) {
        Evaluator evaluator = new Evaluator(context, false);
        Set<String> types = doubtful.stream().filter(evaluator.lookup::isType).collect(Collectors.toSet());
        return (types.isEmpty() ? root : new Parser(text, types).parse()).evaluate(evaluator);
    }

    public boolean holds(Context context) {
        return new Evaluator(context, false).operators.isTrue(evaluate(context));
    }

    /** As a count or an address: an array or a function gives where it is. */
    public long number(Context context) {
        Operators operators = new Evaluator(context, false).operators;
        return operators.integer(operators.convert(evaluate(context), CTypes.LONG_LONG));
    }

    public String print(Context context, Format format) {
        return Printer.print(evaluate(context), format, context);
    }

    @Override
    public String toString() {
        return text;
    }
}
