package dev.toolgate.app.access;

import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.engine.AbstractTemplateHandler;
import org.thymeleaf.model.ICloseElementTag;
import org.thymeleaf.model.IModelFactory;
import org.thymeleaf.model.IOpenElementTag;
import org.thymeleaf.model.IProcessableElementTag;
import org.thymeleaf.model.IStandaloneElementTag;
import org.thymeleaf.model.IText;

/**
 * Takes out of a page what the reader's role may not use, going by the address that each link and form leads to. A
 * closed form loses its buttons and keeps its values, disabled; with {@code data-draft} its fields stay usable.
 * Thymeleaf makes one of these for each page.
 */
public final class OfferedControls extends AbstractTemplateHandler {
    private static final Pattern BY_ROLE = Pattern.compile("/ui/(?!assets/|login|logout)");

    private final @Nullable Actor reader = Actor.current();
    private @Nullable IModelFactory markup;
    /** The role that the present form needs, if the reader lacks it. */
    private @Nullable Role lacked;

    private boolean draft;
    /** The present form has shown a field, and not yet why it cannot be sent. */
    private boolean owesReason;
    /** How many open elements are being left out. */
    private int hidden;

    @Override
    public void setContext(ITemplateContext context) {
        super.setContext(context);
        markup = context.getModelFactory();
    }

    @Override
    public void handleOpenElement(IOpenElementTag tag) {
        IOpenElementTag shown = hidden > 0 ? null : offered(tag);
        if (shown == null) hidden++;
        else super.handleOpenElement(shown);
    }

    @Override
    public void handleStandaloneElement(IStandaloneElementTag tag) {
        IStandaloneElementTag shown = hidden > 0 ? null : offered(tag);
        if (shown != null) super.handleStandaloneElement(shown);
    }

    @Override
    public void handleCloseElement(ICloseElementTag tag) {
        if (hidden > 0) {
            hidden--;
            return;
        }
        if (tag.getElementCompleteName().equals("form")) lacked = null;
        super.handleCloseElement(tag);
    }

    @Override
    public void handleText(IText text) {
        if (hidden == 0) super.handleText(text);
    }

    /** The tag as it is to be shown, or null to leave its element out. */
    private <T extends IProcessableElementTag> @Nullable T offered(T tag) {
        if (reader == null || reader.role() == Role.ADMIN) return tag;
        if (lacks("GET", tag.getAttributeValue("href")) != null
                || lacks("GET", tag.getAttributeValue("hx-get")) != null) return null;
        Role posting = lacks(
                "POST", tag.getAttributeValue("post".equals(tag.getAttributeValue("method")) ? "action" : "hx-post"));
        return switch (tag.getElementCompleteName()) {
            case "form" -> {
                lacked = posting;
                draft = tag.hasAttribute("data-draft");
                owesReason = draft;
                yield tag;
            }
            case "input", "select", "textarea" -> {
                if (lacked == null || draft || "hidden".equals(tag.getAttributeValue("type"))) yield tag;
                owesReason = true;
                yield disabled(tag);
            }
            case "button" -> button(tag, posting);
            default -> tag;
        };
    }

    private <T extends IProcessableElementTag> @Nullable T button(T tag, @Nullable Role posting) {
        if (lacked == null || "button".equals(tag.getAttributeValue("type")))
            return posting == null || (lacked != null && draft) ? tag : null;
        // Such a button also shows a state.
        if (tag.hasAttribute("aria-pressed")) return disabled(tag);
        if (owesReason)
            super.handleText(Objects.requireNonNull(markup)
                    .createText("<span class=\"hint locked\">This needs the role " + lacked.word() + ".</span>"));
        owesReason = false;
        return null;
    }

    private <T extends IProcessableElementTag> T disabled(T tag) {
        return Objects.requireNonNull(markup).setAttribute(tag, "disabled", "disabled");
    }

    private @Nullable Role lacks(String method, @Nullable String address) {
        if (reader == null || address == null || !BY_ROLE.matcher(address).lookingAt()) return null;
        Role needed = Permissions.neededFor(method, PathContainer.parsePath(address.split("[?#]", 2)[0]));
        return reader.role().covers(needed) ? null : needed;
    }
}
