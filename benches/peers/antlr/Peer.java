import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;

/**
 * Times the parser that ANTLR generated: {@code Peer NAME START FILE...}. It builds the tree of each
 * file over and over, and reports the fastest round: with ANTLR's default settings, and as
 * {@code sll} with the quicker prediction first and the full one only where that fails.
 */
public final class Peer extends BaseErrorListener {
    private static final long WARM_UP_NANOS = 10_000_000_000L;
    private final List<String> texts = new ArrayList<>();
    private final String name;
    private final String start;
    private boolean isRejected;

    private Peer(String name, String start) {
        this.name = name;
        this.start = start;
    }

    @Override
    public void syntaxError(
            Recognizer<?, ?> source, Object symbol, int line, int column, String message,
            RecognitionException cause) {
        isRejected = true;
    }

    private boolean parses(String text, PredictionMode mode) throws ReflectiveOperationException {
        Lexer lexer = (Lexer) Class.forName(name + "Lexer").getConstructor(CharStream.class)
                .newInstance(CharStreams.fromString(text));
        Parser parser = (Parser) Class.forName(name + "Parser").getConstructor(TokenStream.class)
                .newInstance(new CommonTokenStream(lexer));
        for (Recognizer<?, ?> recognizer : List.of(lexer, parser)) {
            recognizer.removeErrorListeners();
            recognizer.addErrorListener(this);
        }
        parser.getInterpreter().setPredictionMode(mode);
        parser.setErrorHandler(new BailErrorStrategy());
        isRejected = false;
        try {
            parser.getClass().getMethod(start).invoke(parser);
        } catch (InvocationTargetException rejection) {
            return false;
        }
        return !isRejected;
    }

    private double fastestRound(boolean triesSll, int rounds) throws ReflectiveOperationException {
        long begun = System.nanoTime();
        long fastest = Long.MAX_VALUE;
        for (int round = 0; round < rounds || System.nanoTime() - begun < WARM_UP_NANOS; round++) {
            long started = System.nanoTime();
            for (String text : texts) {
                if (!(triesSll && parses(text, PredictionMode.SLL) || parses(text, PredictionMode.LL))) {
                    System.out.println("rejected 0");
                    System.exit(1);
                }
            }
            fastest = Math.min(fastest, System.nanoTime() - started);
        }
        return fastest / 1e9;
    }

    public static void main(String[] arguments) throws Exception {
        Peer peer = new Peer(arguments[0], arguments[1]);
        for (int index = 2; index < arguments.length; index++) {
            peer.texts.add(Files.readString(Path.of(arguments[index])));
        }
        System.out.println("ready");
        double seconds = peer.fastestRound(false, 2);
        System.out.println("accepted " + seconds + " sll=" + peer.fastestRound(true, 1));
    }
}
