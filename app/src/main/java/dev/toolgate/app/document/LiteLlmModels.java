package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** LiteLLM's {@code model_list}. The entries that share a provider, an address and a key become one upstream. */
final class LiteLlmModels {
    private static final String FROM_ENVIRONMENT = "os.environ/";

    /** With the address and the key's variable that LiteLLM assumes, where it does. */
    private record Provider(
            Api api, @Nullable String baseUrl, @Nullable String variable) {}

    private record Account(
            String provider,
            Api api,
            String baseUrl,
            @Nullable String key,
            @Nullable String variable,
            @Nullable String region,
            @Nullable String project) {
        /** Bedrock and Vertex need no key. */
        @Nullable
        Auth auth() {
            if (key != null || variable != null) return null;
            return api == Api.BEDROCK ? Auth.AWS : api == Api.VERTEX ? Auth.GOOGLE : null;
        }
    }

    private record Deployment(Account account, String model) {}

    private static final Map<String, Provider> PROVIDERS = Map.ofEntries(
            Map.entry("anthropic", new Provider(Api.ANTHROPIC, "https://api.anthropic.com", "ANTHROPIC_API_KEY")),
            Map.entry(
                    "gemini", new Provider(Api.GEMINI, "https://generativelanguage.googleapis.com", "GEMINI_API_KEY")),
            Map.entry("azure", new Provider(Api.AZURE, null, "AZURE_API_KEY")),
            Map.entry("azure_ai", new Provider(Api.AZURE, null, "AZURE_AI_API_KEY")),
            Map.entry("bedrock", new Provider(Api.BEDROCK, null, null)),
            Map.entry("vertex_ai", new Provider(Api.VERTEX, null, null)),
            likeOpenAi("openai", "https://api.openai.com/v1", "OPENAI_API_KEY"),
            likeOpenAi("openrouter", "https://openrouter.ai/api/v1", "OPENROUTER_API_KEY"),
            likeOpenAi("groq", "https://api.groq.com/openai/v1", "GROQ_API_KEY"),
            likeOpenAi("deepseek", "https://api.deepseek.com/v1", "DEEPSEEK_API_KEY"),
            likeOpenAi("mistral", "https://api.mistral.ai/v1", "MISTRAL_API_KEY"),
            likeOpenAi("xai", "https://api.x.ai/v1", "XAI_API_KEY"),
            likeOpenAi("together_ai", "https://api.together.xyz/v1", "TOGETHERAI_API_KEY"),
            likeOpenAi("fireworks_ai", "https://api.fireworks.ai/inference/v1", "FIREWORKS_AI_API_KEY"),
            likeOpenAi("cerebras", "https://api.cerebras.ai/v1", "CEREBRAS_API_KEY"),
            likeOpenAi("ollama", "http://localhost:11434/v1", null),
            likeOpenAi("ollama_chat", "http://localhost:11434/v1", null),
            likeOpenAi("hosted_vllm", null, null),
            likeOpenAi("lm_studio", null, null),
            likeOpenAi("litellm_proxy", null, null),
            likeOpenAi("openai_like", null, null));

    private LiteLlmModels() {}

    static List<UpstreamSettings> read(Value list) {
        Map<Account, Map<String, String>> served = new LinkedHashMap<>();
        Set<String> names = new HashSet<>();
        list.list(item -> item.foreignFields(fields -> {
            String name = fields.require("model_name", Value::name, "");
            Optional<Deployment> found = fields.require(
                    "litellm_params",
                    value -> value.foreignFields(params -> deployment(name, params)),
                    Optional.empty());
            found.ifPresent(deployment -> {
                if (name.contains("*") && !name.equals(deployment.model()))
                    item.warnOfLoss(Value.quote(name) + " is skipped: a wildcard cannot rename models");
                else if (!names.add(name))
                    item.warnOfLoss(Value.quote(name) + " is listed again and skipped: Toolgate does not balance load");
                else
                    served.computeIfAbsent(deployment.account(), account -> new TreeMap<>())
                            .put(name, deployment.model());
            });
            return name;
        }));
        Map<String, Integer> uses = new HashMap<>();
        return served.entrySet().stream()
                .map(entry -> upstream(
                        entry.getKey(), uses.merge(entry.getKey().provider(), 1, Integer::sum), entry.getValue()))
                .toList();
    }

    /** The prefix keeps an import from overwriting the stock upstreams, which serve every other model. */
    private static UpstreamSettings upstream(Account account, int use, Map<String, String> models) {
        Map<String, String> aliases = new TreeMap<>(models);
        aliases.keySet().removeIf(name -> name.contains("*"));
        Set<String> served = new TreeSet<>(models.keySet());
        // A cloud's own clients ask for the deployment or the model's id.
        if (account.api().isCloud()) served.addAll(models.values());
        return new UpstreamSettings(
                "litellm-" + account.provider() + (use == 1 ? "" : "-" + use),
                account.api(),
                account.baseUrl(),
                account.key(),
                account.variable(),
                account.auth(),
                null,
                TextPattern.glob(served.toArray(String[]::new)),
                aliases,
                account.region(),
                account.project());
    }

    private static Optional<Deployment> deployment(String name, Fields params) {
        String model = params.require("model", Value::name, "");
        String kind = params.get("custom_llm_provider", Value::name, providerOf(model));
        Provider provider = PROVIDERS.get(kind);
        if (provider == null)
            return skip(
                    params,
                    name,
                    "the provider of " + Value.quote(model) + " is not known to speak an API that Toolgate reads");
        String region = provider.api() == Api.BEDROCK
                ? place(params, "aws_region_name")
                : provider.api() == Api.VERTEX
                        ? requireNonNullElse(place(params, "vertex_location"), "us-central1")
                        : null;
        String project = provider.api() == Api.VERTEX ? place(params, "vertex_project") : null;
        if (provider.api() == Api.BEDROCK && region == null)
            return skip(params, name, "it needs its region written out in aws_region_name");
        String given = params.optional(
                params.has("base_url")
                        ? "base_url"
                        : provider.api() == Api.BEDROCK && params.has("aws_bedrock_runtime_endpoint")
                                ? "aws_bedrock_runtime_endpoint"
                                : "api_base",
                value -> address(value, kind, provider.api()));
        String baseUrl = given != null ? given : region == null ? provider.baseUrl() : hostIn(provider.api(), region);
        if (baseUrl == null || baseUrl.startsWith(FROM_ENVIRONMENT))
            return skip(params, name, "it needs its address written out in api_base");
        // The provider's usual key is not sent to another address unasked.
        String usual = baseUrl.equals(provider.baseUrl()) || baseUrl.matches("https://[\\w.-]+\\.azure\\.com")
                ? provider.variable()
                : null;
        Account account = params.get(
                "api_key",
                value -> value.text().startsWith(FROM_ENVIRONMENT)
                        ? new Account(
                                kind,
                                provider.api(),
                                baseUrl,
                                null,
                                UpstreamFormat.variable(
                                        value.respelled(value.text().substring(FROM_ENVIRONMENT.length()))),
                                region,
                                project)
                        : new Account(kind, provider.api(), baseUrl, UpstreamFormat.key(value), null, region, project),
                new Account(kind, provider.api(), baseUrl, null, usual, region, project));
        String own = model.startsWith(kind + "/") ? model.substring(kind.length() + 1) : model;
        if (!provider.api().isCloud()) return Optional.of(new Deployment(account, own));
        params.warn(Value.quote(name) + " is served on the routes of " + Value.word(provider.api())
                + " alone, since formats are not translated"
                + (account.auth() == null ? "" : ", with this machine's credentials for that cloud"));
        return Optional.of(
                new Deployment(account, own.replaceFirst("^(?:converse|invoke|responses|o_series|gpt5_series)/", "")));
    }

    /** Null if it is absent, or left to a variable. */
    private static @Nullable String place(Fields params, String key) {
        String name = params.get(
                key, value -> value.text().startsWith(FROM_ENVIRONMENT) ? "" : UpstreamFormat.place(value), "");
        return name.isEmpty() ? null : name;
    }

    private static String hostIn(Api api, String region) {
        if (api == Api.BEDROCK) return "https://bedrock-runtime." + region + ".amazonaws.com";
        return "https://" + (region.equals("global") ? "" : region + "-") + "aiplatform.googleapis.com";
    }

    private static String providerOf(String model) {
        if (model.contains("/")) return model.substring(0, model.indexOf('/'));
        if (model.startsWith("claude")) return "anthropic";
        return model.matches("(?:gpt-|chatgpt-|o\\d|text-embedding-).*") ? "openai" : "";
    }

    /** LiteLLM takes an address with more or less of the path than the provider's SDK does. */
    private static String address(Value value, String kind, Api api) {
        String text = value.text().strip().replaceFirst("/$", "");
        if (text.startsWith(FROM_ENVIRONMENT)) return text;
        if (api.isCloud()) text = text.replaceFirst("(?<=[^/])/(?:openai|anthropic|models|v1\\w*)(?:[/?].*)?$", "");
        else if (api != Api.OPENAI) text = text.replaceFirst("/v1(?:beta|/messages)?$", "");
        if (kind.startsWith("ollama") && !text.endsWith("/v1")) text += "/v1";
        return UpstreamFormat.baseUrl(value.respelled(text), api);
    }

    private static Optional<Deployment> skip(Fields params, String name, String cause) {
        params.skipWhole(Value.quote(name) + " is skipped: " + cause);
        return Optional.empty();
    }

    private static Map.Entry<String, Provider> likeOpenAi(
            String name, @Nullable String baseUrl, @Nullable String variable) {
        return Map.entry(name, new Provider(Api.OPENAI, baseUrl, variable));
    }
}
