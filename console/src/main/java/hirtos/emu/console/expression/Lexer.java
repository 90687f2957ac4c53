package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into tokens (C11, 6.4). */
final class Lexer {
    private static final int MOST_TOKENS = 1000;
    private static final Pattern TOKEN =
            Pattern.compile("(?<file>'[^']++'(?=\\s*+::)|[\\p{L}\\w][\\p{L}\\w-]{0,255}+\\.(?:c|cc|cpp|cxx)(?=::))"
                    + "|(?<number>\\.?\\d(?:(?<!0[xX][\\da-fA-F]{0,16})[eE][+-]|[pP][+-]|[\\w.])*+)"
                    + "|(?<name>[\\p{L}_][\\p{L}\\p{M}\\w]*+)"
                    + "|(?<dollar>\\$\\w++)"
                    + "|(?<quoted>\"(?:\\\\.|[^\"\\\\])*+\"|'(?:\\\\.|[^'\\\\])*+')"
                    + "|<<=?|>>=?|->|::|&&|\\|\\||\\+\\+|--|[-+*/%&|^=!<>]=?|[~?:,.@()\\[\\]]");

    private Lexer() {}

    static List<Token> tokens(String text) {
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = TOKEN.matcher(text);
        int at = 0;
        while (at < text.length()) {
            char first = text.charAt(at);
            if (Character.isWhitespace(first)) {
                at++;
            } else if (tokens.size() == MOST_TOKENS) {
                throw new BadInputException("the expression is too long: the limit is " + MOST_TOKENS + " tokens");
            } else if (matcher.region(at, text.length()).lookingAt()) {
                tokens.add(token(matcher));
                at = matcher.end();
            } else {
                String what = first == '"' || first == '\'' ? "a quote is not closed" : "unexpected '" + first + "'";
                throw new BadInputException(what + " at column " + (at + 1) + " of the expression");
            }
        }
        tokens.add(new Token(Token.Kind.END, "", text.length(), Optional.empty()));
        return tokens;
    }

    private static Token token(Matcher found) {
        String text = found.group();
        if (found.group("number") != null || found.group("quoted") != null) {
            Value value = found.group("number") != null ? Literals.number(text) : Literals.quoted(text);
            return new Token(Token.Kind.LITERAL, text, found.start(), Optional.of(value));
        }
        Token.Kind kind = Token.Kind.PUNCTUATOR;
        if (found.group("file") != null) {
            kind = Token.Kind.FILE;
        } else if (found.group("name") != null) {
            kind = Token.Kind.NAME;
        } else if (found.group("dollar") != null) {
            kind = Token.Kind.DOLLAR;
        }
        return new Token(kind, text.replace("'", ""), found.start(), Optional.empty());
    }
}
