package dev.toolgate.app.web;

import dev.toolgate.app.configuration.FailedTestsException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.servlet.support.RequestContextUtils;

/** Takes a button whose change saved tests refuse back to its page, with the reason. A form catches that itself, to keep its typing. */
@ControllerAdvice
class RefusedClicks {
    private static final Pattern PAGE = Pattern.compile("https?://[^/]+(/ui/.*)");

    @ExceptionHandler
    ResponseEntity<Void> back(FailedTestsException refusal, HttpServletRequest request, HttpServletResponse response) {
        Matcher from = PAGE.matcher(String.valueOf(request.getHeader("Referer")));
        String page = from.matches() ? from.group(1) : "/ui/policies";
        var errors = new FieldErrors();
        errors.addAll(refusal.faults(), path -> null);
        RequestContextUtils.getOutputFlashMap(request).put("flash", new Flash("danger", errors.summary()));
        RequestContextUtils.saveOutputFlashMap(page, request, response);
        return request.getHeader("HX-Request") == null
                ? ResponseEntity.status(HttpStatus.SEE_OTHER)
                        .header("Location", page)
                        .build()
                : ResponseEntity.ok().header("HX-Redirect", page).build();
    }
}
