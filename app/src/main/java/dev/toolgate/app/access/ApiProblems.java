package dev.toolgate.app.access;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.toolgate.app.database.Outage;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Answers every failure on an API route as an RFC 9457 problem. Pages keep their error page. */
@Component
class ApiProblems implements WebMvcConfigurer {
    private static final Logger LOG = LoggerFactory.getLogger(ApiProblems.class);

    private final ObjectMapper json;

    ApiProblems(ObjectMapper json) {
        this.json = json;
    }

    @Override
    public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
        // Second, so that a controller's own @ExceptionHandler goes first.
        resolvers.add(1, (request, response, handler, failure) -> resolve(request, response, failure));
    }

    private @Nullable ModelAndView resolve(
            HttpServletRequest request, HttpServletResponse response, Exception failure) {
        if (!ApiSecurity.ROUTES.matches(request) || response.isCommitted()) return null;
        try {
            if (failure instanceof ErrorResponse known)
                known.getHeaders().toSingleValueMap().forEach(response::setHeader);
            write(response, describe(failure));
        } catch (IOException e) {
            LOG.debug("The client left before it heard of a problem", e);
        }
        return new ModelAndView();
    }

    static ProblemDetail describe(Exception failure) {
        if (failure instanceof NoResourceFoundException)
            return problem(HttpStatus.NOT_FOUND, "The admin API has no such route.");
        if (failure instanceof ErrorResponse known) return known.getBody();
        if (failure instanceof TypeMismatchException mismatch) {
            return problem(
                    HttpStatus.BAD_REQUEST,
                    "'" + mismatch.getValue() + "' is not a valid " + mismatch.getPropertyName() + ".");
        }
        if (failure instanceof HttpMessageNotReadableException)
            return problem(HttpStatus.BAD_REQUEST, unreadable(failure.getCause()));
        if (failure instanceof ConcurrencyFailureException) {
            return problem(HttpStatus.CONFLICT, "Someone else changed this at the same time. Try again.");
        }
        String refusal = Outage.refusal(failure);
        if (refusal != null) return problem(HttpStatus.SERVICE_UNAVAILABLE, refusal);
        if (Outage.caused(failure)
                || failure instanceof DataAccessResourceFailureException
                || failure instanceof CannotCreateTransactionException) {
            return problem(HttpStatus.SERVICE_UNAVAILABLE, "The database cannot be reached.");
        }
        LOG.error("A request to the admin API failed", failure);
        return problem(HttpStatus.INTERNAL_SERVER_ERROR, "Toolgate failed. Its log has the cause.");
    }

    private static String unreadable(@Nullable Throwable cause) {
        if (cause instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
            return "The body has an invalid '"
                    + mapping.getPath().stream()
                            .map(step -> requireNonNullElse(step.getFieldName(), String.valueOf(step.getIndex())))
                            .collect(joining("."))
                    + "'.";
        }
        if (cause instanceof JsonProcessingException syntax && syntax.getLocation() != null) {
            return "The body is not the JSON that this route takes: see line "
                    + syntax.getLocation().getLineNr() + ", column "
                    + syntax.getLocation().getColumnNr() + ".";
        }
        return "The body is missing, or cannot be read.";
    }

    private static ProblemDetail problem(HttpStatus status, String detail) {
        return ProblemDetail.forStatusAndDetail(status, detail);
    }

    void write(HttpServletResponse response, ProblemDetail problem) throws IOException {
        response.setStatus(problem.getStatus());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        json.writeValue(response.getOutputStream(), problem);
    }
}
