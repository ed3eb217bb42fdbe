package dev.toolgate.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.ScreenshotCaret;
import dev.toolgate.app.RunningToolgate;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * The base of tests that drive the dashboard. Each gets a signed-in {@link #page} in the one shared browser, and fails
 * if a script throws or the content security policy refuses anything.
 */
public abstract class BrowserTest {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");
    private static final String AXE = axeSource();
    /** The themes differ in nothing else. */
    private static final Map<String, ?> COLOUR_RULES =
            Map.of("runOnly", List.of("color-contrast", "link-in-text-block"));

    private static final Set<String> SEEN_DARK = new HashSet<>();

    private static Browser browser;
    private static String login;

    protected RunningToolgate toolgate;
    protected Page page;

    private final List<BrowserContext> contexts = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();

    @BeforeEach
    void signInToTheDashboard() {
        if (browser == null) browser = launch();
        toolgate = RunningToolgate.get();
        if (login == null) login = signIn(visitor()).context().storageState();
        page = open(login);
    }

    @AfterEach
    void closeWithNoScriptFaults() {
        contexts.forEach(BrowserContext::close);
        assertThat(faults).isEmpty();
    }

    /** A page with no login. */
    protected Page visitor() {
        return open(null);
    }

    protected static Page signIn(Page visitor) {
        visitor.navigate("/ui/");
        field(visitor, "Name").fill("admin");
        field(visitor, "Password").fill(RunningToolgate.ADMIN_PASSWORD);
        button(visitor, "Sign in").click();
        button(visitor, "Sign out").waitFor();
        return visitor;
    }

    protected static Locator field(Page on, String label) {
        return on.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
    }

    protected static Locator button(Page on, String name) {
        return on.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    protected static Locator link(Page on, String name) {
        return on.getByRole(
                AriaRole.LINK, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    /**
     * Checks the page as it stands: no axe violation, and nothing wider than a phone. Of the names that share a first word,
     * one is checked in the dark theme too. With {@code -Dscreenshots} all are, and each look is written to target/screenshots.
     */
    protected static void inspect(Page on, String name) {
        on.waitForLoadState();
        boolean both = Boolean.getBoolean("screenshots") || SEEN_DARK.add(name.split("-", 2)[0]);
        for (ColorScheme scheme : both ? List.of(ColorScheme.DARK, ColorScheme.LIGHT) : List.of(ColorScheme.LIGHT)) {
            String look = name + "-" + scheme.name().toLowerCase(Locale.ROOT);
            on.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
            on.setViewportSize(390, 844);
            screenshot(on, look + "-phone");
            assertThat((int) on.evaluate("document.documentElement.scrollWidth"))
                    .as("width of %s on a phone", look)
                    .isLessThanOrEqualTo(390);
            on.setViewportSize(1360, 860);
            screenshot(on, look);
            assertThat(violations(on, scheme == ColorScheme.DARK ? COLOUR_RULES : Map.of()))
                    .as("axe on %s", look)
                    .isEmpty();
        }
    }

    private static List<?> violations(Page on, Map<String, ?> options) {
        if (on.evaluate("typeof axe").equals("undefined")) on.evaluate(AXE);
        return (List<?>) on.evaluate("""
        async options => {
          const results = await axe.run({...options, resultTypes: ['violations']});
          if (!results.passes.length) return ['No check ran'];
          return results.violations.flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html} ${node.failureSummary}`));
        }""", options);
    }

    private static String axeSource() {
        try (InputStream source = AxeBuilder.class.getResourceAsStream("/axe.min.js")) {
            return "() => {" + new String(source.readAllBytes(), UTF_8) + "\n}";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void screenshot(Page on, String name) {
        if (!Boolean.getBoolean("screenshots")) return;
        on.screenshot(new Page.ScreenshotOptions()
                .setPath(SCREENSHOTS.resolve(name + ".png"))
                .setFullPage(true)
                .setCaret(ScreenshotCaret.INITIAL));
    }

    private Page open(String cookies) {
        BrowserContext context = browser.newContext(new Browser.NewContextOptions()
                .setBaseURL(toolgate.adminUrl())
                .setViewportSize(1360, 860)
                .setLocale("en-GB")
                .setTimezoneId("Asia/Tokyo")
                .setStorageState(cookies));
        contexts.add(context);
        context.setDefaultTimeout(20_000);
        context.onWebError(error -> faults.add(error.error()));
        context.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) faults.add(message.text());
        });
        return context.newPage();
    }

    private static Browser launch() {
        Optional<Path> program = Stream.of(
                        "chromium-headless-shell",
                        "chromium",
                        "chromium-browser",
                        "google-chrome",
                        "google-chrome-stable",
                        "chrome")
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        String missing = "Browser tests need Chromium or Chrome on PATH";
        if (Boolean.getBoolean("browser.required"))
            assertThat(program).as(missing).isPresent();
        if (program.isEmpty()) System.err.println(missing + ": skipped.");
        assumeTrue(program.isPresent(), missing);

        Playwright playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
        com.microsoft.playwright.assertions.PlaywrightAssertions.setDefaultAssertionTimeout(20_000);
        return playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(program.orElseThrow())
                        .setArgs(List.of("--disable-quic", "--disable-gpu")));
    }
}
