package dev.toolgate.app.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.springframework.boot.autoconfigure.web.servlet.error.ErrorViewResolver;
import org.springframework.boot.web.servlet.error.ErrorAttributes;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;

/** Shows the reason of a ResponseStatusException, which is written for operators, and no other exception's message. */
@Component
class ErrorPage implements ErrorViewResolver {
    private final ErrorAttributes errors;

    ErrorPage(ErrorAttributes errors) {
        this.errors = errors;
    }

    @Override
    public ModelAndView resolveErrorView(HttpServletRequest request, HttpStatus status, Map<String, Object> model) {
        if (request.getAttribute(OutageFilter.ATTRIBUTE) instanceof String method)
            return new ModelAndView("outage", Map.of("reloads", method.equals("GET")));
        var page = new ModelAndView("error", Map.of("status", status.value()));
        if (errors.getError(new ServletWebRequest(request)) instanceof ResponseStatusException known)
            page.addObject("detail", known.getReason());
        return page;
    }
}
