package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Type;
import java.util.Optional;

/** One evaluation: the parts of it that choose what is evaluated, or that change something. */
final class Evaluator {
    final Lookup lookup;
    final Operators operators;
    private final Context context;
    private final Storage storage;
    private final boolean dry;

    /** A dry one only finds types: it reads nothing from the guest, and writes nothing. */
    Evaluator(Context context, boolean dry) {
        this.context = context;
        this.dry = dry;
        this.lookup = new Lookup(context);
        this.storage = new Storage(context);
        this.operators = new Operators(storage, dry);
    }

    Evaluator dry() {
        return new Evaluator(context, true);
    }

    boolean holds(Node condition) {
        return operators.isTrue(condition.evaluate(this));
    }

    Value choose(Node condition, Node whenTrue, Node whenFalse) {
        boolean holds = holds(condition);
        Value chosen = (holds ? whenTrue : whenFalse).evaluate(this);
        Value other = (holds ? whenFalse : whenTrue).evaluate(dry());
        boolean converts = CTypes.isArithmetic(chosen.type())
                && CTypes.isArithmetic(other.type())
                && !chosen.type().equals(other.type());
        return converts ? operators.convert(chosen, CTypes.common(chosen, other)) : chosen;
    }

    Value dollar(String name) {
        return context.dollars()
                .get(name)
                .orElseThrow(() -> new BadInputException("$" + name + " is no register, and has not been set"));
    }

    Value setDollar(String name, Value value) {
        if (dry) {
            return value;
        }
        Value kept = value.type().plain() instanceof Type.Signature ? operators.decay(value) : value;
        Value copy = storage.copy(
                context.dollars().isRegister(name)
                        ? operators.convert(kept, dollar(name).type())
                        : kept);
        context.dollars().set(name, copy);
        return copy;
    }

    /** {@code dollar} names the target if it is a register or the user's variable. */
    Value change(Value target, Optional<String> dollar, String operator, Value operand, boolean givesOld) {
        if (dry) {
            return target;
        }
        Value old = givesOld ? storage.copy(target) : target;
        Value value = operator.isEmpty() ? operand : operators.binary(operator, target, operand);
        if (dollar.isPresent()) {
            Value stored = setDollar(dollar.get(), value);
            return givesOld ? old : stored;
        }
        storage.write(
                target,
                storage.require(
                        CTypes.isScalar(target.type())
                                ? operators.convert(value, target.type())
                                : fitting(value, target.type())));
        return givesOld ? old : storage.copy(target);
    }

    private static Value fitting(Value value, Type wanted) {
        boolean text = wanted.plain() instanceof Type.Array to
                && CTypes.isCharacter(to.element())
                && value.type().plain() instanceof Type.Array from
                && CTypes.isCharacter(from.element())
                && from.count() <= to.count();
        boolean same = wanted.size() > 0
                && wanted.size() == value.type().size()
                && TypeText.of(wanted.plain()).equals(TypeText.of(value.type().plain()));
        if (!text && !same) {
            throw new BadInputException("cannot assign " + TypeText.of(value.type()) + " to " + TypeText.of(wanted));
        }
        return value;
    }
}
