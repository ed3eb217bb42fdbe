package dev.toolgate.guard.sensitive;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells real card numbers and IBANs from other digits. */
final class Checksums {
    /** The networks' leading digits, each with its lengths. */
    private static final Pattern NETWORK = Pattern.compile(
            "4\\d{12}(?:\\d{3}){0,2}|(?:5[0-8]|2[2-7])\\d{14}|3[47]\\d{13}|3[0689]\\d{12}|(?:35|6\\d)\\d{14,17}");

    private static final Map<Integer, String> IBAN_COUNTRIES = Map.ofEntries(
            Map.entry(15, "NO"),
            Map.entry(16, "BE"),
            Map.entry(18, "DK FI FK FO GL NL SD"),
            Map.entry(19, "MK SI"),
            Map.entry(20, "AT BA EE KZ LT LU MN XK"),
            Map.entry(21, "CH HR LI LV"),
            Map.entry(22, "BG BH CR DE GB GE IE ME RS VA"),
            Map.entry(23, "AE GI IL IQ OM SO TL"),
            Map.entry(24, "AD CZ ES MD PK RO SA SE SK TN VG"),
            Map.entry(25, "LY PT ST"),
            Map.entry(26, "IS TR"),
            Map.entry(27, "BI DJ FR GR IT MC MR SM"),
            Map.entry(28, "AL AZ BY CY DO GT HN HU LB NI PL SV"),
            Map.entry(29, "BR EG PS QA UA"),
            Map.entry(30, "JO KW MU YE"),
            Map.entry(31, "MT SC"),
            Map.entry(32, "LC"),
            Map.entry(33, "RU"));

    private static final Map<String, Integer> IBAN_LENGTHS = new HashMap<>();

    static {
        IBAN_COUNTRIES.forEach((length, countries) ->
                List.of(countries.split(" ")).forEach(country -> IBAN_LENGTHS.put(country, length)));
    }

    private Checksums() {}

    static boolean isCard(String written) {
        String digits = compact(written);
        int sum = 0;
        for (int i = 0; i < digits.length(); i++) {
            int value = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
            sum += value / 10 + value % 10;
        }
        return sum % 10 == 0 && NETWORK.matcher(digits).matches();
    }

    /** The length, as written, of the IBAN that the text begins with and that ends at a word's end; 0 if there is none. */
    static int ibanLength(String written) {
        String country = written.substring(0, 2).toUpperCase(Locale.ROOT);
        int length = IBAN_LENGTHS.getOrDefault(country, 0);
        if (length == 0) return 0;
        StringBuilder iban = new StringBuilder();
        int gaps = -1;
        for (String group : written.split("[ -]", -1)) {
            if (iban.length() >= length) break;
            iban.append(group);
            gaps++;
        }
        if (iban.length() != length) return 0;
        int remainder = 0;
        for (int i = 0; i < length; i++) {
            int value = Character.digit(iban.charAt((i + 4) % length), 36);
            remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97;
        }
        return remainder == 1 ? length + gaps : 0;
    }

    private static String compact(String written) {
        return written.replace(" ", "").replace("-", "");
    }
}
