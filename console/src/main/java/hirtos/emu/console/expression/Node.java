package hirtos.emu.console.expression;

/** A parsed expression. Each kind knows which part of the evaluator gives its value. */
@FunctionalInterface
interface Node {
    Value evaluate(Evaluator in);
}
