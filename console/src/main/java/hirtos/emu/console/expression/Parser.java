package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** C's expressions (C11, 6.5), with GDB's {@code @} and {@code ::}. It looks nothing up. */
final class Parser {
    private static final int DEEPEST = 100;

    /** From the loosest. */
    private static final List<List<String>> BINARY = Stream.of(
                    "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "@", "+ -", "* / %")
            .map(level -> List.of(level.split(" ")))
            .toList();

    private static final Set<String> ASSIGNMENTS =
            Set.of("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=");
    private static final Set<String> PREFIXES = Set.of("-", "+", "!", "~", "*", "&");
    private static final Set<String> TAGS = Set.of("struct", "union", "enum");
    private static final Set<String> QUALIFIERS = Set.of("const", "volatile");
    private static final Set<String> SPECIFIERS =
            Set.of("void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool", "_Bool");

    /** Names that were taken for variables where a type would have been read differently, as in {@code (a) - 1}. */
    final Set<String> doubtful = new HashSet<>();

    boolean assigns;

    private final List<Token> tokens;
    private final Set<String> typeNames;
    private int next;
    private int depth;

    /** The latest node that is a bare {@code $name}, and that name. */
    private @Nullable Node dollar;

    private String dollarName = "";

    Parser(String text, Set<String> typeNames) {
        this.tokens = Lexer.tokens(text);
        this.typeNames = typeNames;
    }

    Node parse() {
        Node whole = sequence();
        if (peek(0).kind() != Token.Kind.END) {
            throw expected("an operator");
        }
        return whole;
    }

    private Node sequence() {
        Node node = assignment();
        while (accept(",")) {
            Node first = node;
            Node second = assignment();
            node = in -> {
                first.evaluate(in);
                return second.evaluate(in);
            };
        }
        return node;
    }

    private Node assignment() {
        return nested(() -> {
            Node left = binary(0);
            if (accept("?")) {
                Node whenTrue = sequence();
                expect(":");
                Node whenFalse = assignment();
                return in -> in.choose(left, whenTrue, whenFalse);
            } else if (isOneOf(ASSIGNMENTS)) {
                String operator = take().text();
                return change(left, operator.substring(0, operator.length() - 1), this::assignment, false);
            }
            return left;
        });
    }

    /** {@code operator} is empty for a plain assignment. */
    private Node change(Node target, String operator, Supplier<Node> operand, boolean givesOld) {
        assigns = true;
        Optional<String> name = target.equals(dollar) ? Optional.of(dollarName) : Optional.empty();
        Node right = operand.get();
        return in -> name.isPresent() && operator.isEmpty()
                ? in.setDollar(name.get(), right.evaluate(in))
                : in.change(target.evaluate(in), name, operator, right.evaluate(in), givesOld);
    }

    private Node step(Node target, Token operator, boolean givesOld) {
        return change(target, operator.text().substring(1), () -> in -> Value.of(CTypes.INT, 1), givesOld);
    }

    private Node binary(int loosest) {
        Node node = nested(this::unary);
        for (int level = level(); level >= loosest; level = level()) {
            String operator = take().text();
            Node left = node;
            Node right = binary(level + 1);
            node = switch (operator) {
                case "&&" -> in -> Value.truth(in.holds(left) && in.holds(right));
                case "||" -> in -> Value.truth(in.holds(left) || in.holds(right));
                default -> in -> in.operators.binary(operator, left.evaluate(in), right.evaluate(in));
            };
        }
        return node;
    }

    private int level() {
        return IntStream.range(0, BINARY.size())
                .filter(level -> isOneOf(BINARY.get(level)))
                .findFirst()
                .orElse(-1);
    }

    private Node unary() {
        if (isOneOf(PREFIXES)) {
            String operator = take().text();
            Node operand = nested(this::unary);
            return in -> in.operators.unary(operator, operand.evaluate(in));
        } else if (peek(0).is("++") || peek(0).is("--")) {
            Token operator = take();
            return step(nested(this::unary), operator, false);
        } else if (accept("sizeof")) {
            if (startsType(false)) {
                Function<Evaluator, Type> type = typeName();
                return in -> Operators.sizeOf(type.apply(in));
            }
            Node operand = nested(this::unary);
            return in -> Operators.sizeOf(operand.evaluate(in.dry()).type());
        } else if (startsType(true)) {
            Function<Evaluator, Type> type = typeName();
            Node operand = nested(this::unary);
            return in -> in.operators.convert(operand.evaluate(in), type.apply(in));
        }
        return postfix(primary());
    }

    private boolean startsType(boolean cast) {
        String name = peek(1).text();
        if (!peek(0).is("(") || peek(1).kind() != Token.Kind.NAME) {
            return false;
        } else if (isTypeKeyword(name) || typeNames.contains(name)) {
            return true;
        }
        int end = 2;
        while (peek(end).is("*") || QUALIFIERS.contains(peek(end).text())) {
            end++;
        }
        if (!peek(end).is(")")) {
            return false;
        }
        Token after = peek(end + 1);
        boolean operand = (after.kind() != Token.Kind.PUNCTUATOR && after.kind() != Token.Kind.END)
                || after.is("(")
                || after.is("~")
                || after.is("!");
        if (end == 2 && !(cast && operand)) {
            doubtful.add(name);
            return false;
        }
        return true;
    }

    /** A type in parentheses. */
    private Function<Evaluator, Type> typeName() {
        expect("(");
        skipQualifiers();
        Function<Evaluator, Type> type;
        if (isOneOf(SPECIFIERS)) {
            List<String> words = new ArrayList<>();
            while (isOneOf(SPECIFIERS)) {
                words.add(take().text());
                skipQualifiers();
            }
            Type spelled = CTypes.spelled(words);
            type = in -> spelled;
        } else {
            String keyword = isOneOf(TAGS) ? take().text() : "";
            String name = name();
            type = in -> in.lookup.type(keyword, name);
        }
        for (skipQualifiers(); accept("*"); skipQualifiers()) {
            type = type.andThen(CTypes::pointerTo);
        }
        expect(")");
        return type;
    }

    private Node postfix(Node start) {
        Node node = start;
        while (true) {
            Node left = node;
            if (accept("[")) {
                Node index = sequence();
                expect("]");
                node = in -> in.operators.index(left.evaluate(in), index.evaluate(in));
            } else if (accept(".") || accept("->")) {
                String name = name();
                node = in -> in.operators.member(left.evaluate(in), name);
            } else if (peek(0).is("++") || peek(0).is("--")) {
                node = step(left, take(), true);
            } else if (peek(0).is("(")) {
                throw new BadInputException("an expression cannot call a function of the firmware");
            } else {
                return node;
            }
        }
    }

    private Node primary() {
        Token token = peek(0);
        if (accept("(")) {
            Node inner = sequence();
            expect(")");
            return inner;
        } else if (token.literal().isPresent()) {
            take();
            return in -> token.literal().get();
        } else if (token.kind() == Token.Kind.DOLLAR) {
            return dollar(take().text().substring(1));
        } else if (token.kind() == Token.Kind.FILE) {
            take();
            expect("::");
            String name = name();
            return in -> in.lookup.inFile(token.text(), name);
        } else if (accept("::")) {
            String name = name();
            return in -> in.lookup.global(name);
        } else if (token.kind() != Token.Kind.NAME || isTypeKeyword(token.text())) {
            throw expected("a value");
        }
        StringJoiner name = new StringJoiner("::").add(name());
        while (accept("::")) {
            name.add(name());
        }
        return in -> in.operators.referent(in.lookup.value(name.toString()));
    }

    private Node dollar(String name) {
        if (name.equals("_streq")) {
            expect("(");
            Node left = assignment();
            expect(",");
            Node right = assignment();
            expect(")");
            return in ->
                    Value.truth(in.operators.string(left.evaluate(in)).equals(in.operators.string(right.evaluate(in))));
        }
        Node node = in -> in.dollar(name);
        dollar = node;
        dollarName = name;
        return node;
    }

    private Node nested(Supplier<Node> part) {
        if (++depth > DEEPEST) {
            throw new BadInputException("the expression nests too deeply");
        }
        Node node = part.get();
        depth--;
        return node;
    }

    private static boolean isTypeKeyword(String word) {
        return SPECIFIERS.contains(word) || TAGS.contains(word) || QUALIFIERS.contains(word);
    }

    private void skipQualifiers() {
        while (isOneOf(QUALIFIERS)) {
            next++;
        }
    }

    private String name() {
        if (peek(0).kind() != Token.Kind.NAME) {
            throw expected("a name");
        }
        return take().text();
    }

    private boolean isOneOf(Collection<String> spellings) {
        return spellings.stream().anyMatch(peek(0)::is);
    }

    private boolean accept(String spelling) {
        boolean found = peek(0).is(spelling);
        next += found ? 1 : 0;
        return found;
    }

    private void expect(String spelling) {
        if (!accept(spelling)) {
            throw expected("'" + spelling + "'");
        }
    }

    private Token take() {
        return tokens.get(next++);
    }

    private Token peek(int ahead) {
        return tokens.get(Math.min(next + ahead, tokens.size() - 1));
    }

    private BadInputException expected(String what) {
        Token found = peek(0);
        return new BadInputException("expected " + what
                + (found.kind() == Token.Kind.END
                        ? " at the end of the expression"
                        : " at column " + (found.start() + 1) + " of the expression, not '" + found.text() + "'"));
    }
}
