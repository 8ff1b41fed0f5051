using System.Text.RegularExpressions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Studies;

namespace SimFarm.Scenarios.Tests.Pins;

/// <summary>Small studies whose numbers are pinned. Add to them freely, but never change one.</summary>
internal static class PinnedStudies
{
    private const string EveryScheme = """
        censoring:
          - {scheme: complete, n: 12}
          - {scheme: type-1, n: 14, time: 0.9}
          - {scheme: type-2, n: 14, r: 10}
          - {scheme: doubly, n: 14, r: 3, s: 11}
          - {scheme: multiply, n: 14, missing: [1, 5, 6, 14]}
          - {scheme: hybrid-1, n: 14, r: 10, time: 0.9}
          - {scheme: hybrid-2, n: 14, r: 8, time: 0.9}
          - {scheme: multiply-hybrid, n: 14, r: 8, time: 0.9, missing: [2, 3]}
          - {scheme: progressive, n: 16, removals: even(10)}
          - {scheme: progressive-hybrid, n: 16, removals: first(12), time: 0.9}
          - {scheme: adaptive-progressive, n: 16, removals: even(10), time: 0.5}
          - {scheme: progressive-first-failure, n: 14, k: 2, removals: first(10)}
          - {scheme: random, n: 16, censor: exponential(3)}
        """;

    private const string TwoSchemes = """
        censoring:
          - {scheme: type-1, n: 24, time: 0.9}
          - {scheme: doubly, n: 24, r: 3, s: 21}
        """;

    private const string CompleteAndProgressive = """
          - {scheme: complete, n: 12}
          - {scheme: progressive, n: 16, removals: even(10)}
        """;

    private const string EveryMethod = """
        methods:
          - mle: {resamples: 20}
          - mle-corrected: {resamples: 20}
          - mps: {resamples: 20}
          - quadrature
          - metropolis: {draws: 200}
          - gibbs: {draws: 200}
          - importance: {draws: 200}
          - lindley
          - tierney-kadane
        losses: [squared, linex(0.5), entropy(1), absolute, precautionary]
        intervals: [wald, log-wald, profile, bootstrap-p, bootstrap-t, equal-tail, hpd]
        """;

    /// <summary>One value of θ for each built-in family.</summary>
    private static readonly string[] BuiltIn =
    [
        "exponential scale",
        "power alpha sigma",
        "linear-failure-rate alpha beta",
        "inverted-exponentiated-exponential alpha lambda",
        "inverted-exponentiated-rayleigh alpha lambda",
        "inverted-exponentiated-pareto alpha lambda",
        "weibull shape scale",
        "inverse-weibull shape scale",
        "log-logistic shape scale",
        "lognormal meanlog sdlog",
        "gamma shape rate",
        "pareto shape scale",
        "rayleigh scale",
        "gompertz shape rate",
        "lomax shape scale",
        "burr-xii c k",
        "lindley theta",
        "chen lambda beta",
        "kumaraswamy alpha beta",
        "half-logistic scale",
        "exponentiated-exponential alpha lambda",
        "exponentiated-weibull alpha shape scale",
    ];

    /// <summary>Formulas that reach the rewrites, the numerical quantile and the folding of constants.</summary>
    private static readonly string[] Typed =
    [
        "1 - (1 - (1 - exp(-(x / c)^a))^b)^2.5",
        "1 - a * exp(-(b * x)^c) / (1 - (1 - a) * exp(-(b * x)^c))",
        "1 - exp(-a * x - b * x^c)",
        "1 - 0.3 * exp(-(x / a)^b) - 0.7 * exp(-x / c)",
        "pgamma((x / a)^b, c)",
        "(1 - (1 + a * x / 3)^(-b))^c",
        "1 - exp(-log(2) * (x / a)^b * exp(0.3) * c^1.7 / sqrt(10))",
        "(2 / pi * atan((x / a)^b))^c",
        "tanh(a * x^b)^c",
        "pnorm((sqrt(x / a) - sqrt(a / x)) / b)^c",
    ];

    /// <summary>Families whose cdf is an integral or an inverse.</summary>
    private static readonly string[] Computed =
    [
        "pdf: sqrt(b / (2 * pi * x^3)) * exp(-b * (x - a)^2 / (2 * a^2 * x))",
        "hazard: a * log(1 + x)^b",
        "quantile: a * p + (-log(1 - p))^b",
    ];

    private static readonly string[] Constants =
    [
        "exp(0.3)", "log(3)", "2^0.5", "1.1^7", "10^(-0.2)", "1 / gamma(1 + 1 / 1.7)", "gamma(0.3)", "lgamma(4.2)",
        "log10(5)", "sin(1)", "cos(0.4)", "tan(0.7)", "atan(2)", "log1p(0.7)", "qnorm(0.8)", "pnorm(1.2)",
    ];

    /// <summary>Studies whose estimates are pinned too.</summary>
    public static IReadOnlyDictionary<string, string> OfMethods { get; } = new Dictionary<string, string>
    {
        ["every scheme and method"] = $$"""
            family: weibull
            theta: {shape: 1.5, scale: 0.8}
            priors: {shape: gamma(2, 1), scale: lognormal(0, 1)}
            targets: [shape, reliability(0.5)]
            {{EveryScheme}}
            {{EveryMethod}}
            """,
        ["whole numbers"] = """
            family: poisson
            theta: {lambda: 3}
            targets: [lambda, hazard(2), quantile(0.5)]
            censoring:
              - {scheme: multiply-hybrid, n: 14, r: 8, time: 3, missing: [2, 3]}
              - {scheme: progressive, n: 16, removals: even(10)}
              - {scheme: random, n: 16, censor: exponential(9)}
            """,
        ["moments of whole numbers"] = """
            family: discrete-weibull
            theta: {q: 0.8, beta: 1.3}
            censoring: {scheme: complete, n: 20}
            methods: [{moments: {resamples: 20}}]
            intervals: [bootstrap-p, bootstrap-t]
            """,
        ["tabulated sums and predictions"] = $$"""
            family: inverted-exponentiated-exponential
            theta: {alpha: 1.2, lambda: 0.4}
            priors: {alpha: gamma(2, 1), lambda: inverse-gamma(3, 1)}
            targets: [lambda, hazard(0.5), quantile(0.3), censored(23), future(2, 3)]
            censoring: {scheme: doubly, n: 24, r: 3, s: 21}
            {{EveryMethod}}
            """,
        ["a moving support"] = $$"""
            family: power
            theta: {alpha: 1.5, sigma: 1}
            priors: {alpha: gamma(2, 1), sigma: uniform(0, 3)}
            {{TwoSchemes}}
            {{EveryMethod}}
            """,
        ["a numerical quantile"] = $$"""
            family: gamma
            fixed: {rate: 2}
            theta: {shape: 1.5}
            priors: {shape: gamma(2, 1)}
            targets: [shape, quantile(0.3)]
            {{TwoSchemes}}
            {{EveryMethod}}
            """,
        ["posteriors on the spacings"] = """
            family: weibull
            theta: {shape: 1.5, scale: 0.8}
            censoring: {scheme: type-2, n: 24, r: 20}
            priors: {shape: gamma(2, 1), scale: lognormal(0, 1)}
            methods: [{gibbs: {likelihood: mps, draws: 200}}, {lindley: {likelihood: mps}}]
            """,
        ["three parameters"] = """
            family: exponentiated-weibull
            theta: {alpha: 2, shape: 1.5, scale: 0.6}
            censoring: {scheme: type-2, n: 60, r: 50}
            priors: {alpha: gamma(2, 1), shape: gamma(2, 1), scale: gamma(2, 1)}
            methods: [mle, mps, {metropolis: {draws: 200}}, lindley]
            """,
    }.Concat(LaterMethods()).ToDictionary();

    /// <summary>Studies whose samples and keys are pinned.</summary>
    public static IReadOnlyDictionary<string, string> All { get; } = OfMethods
        .Concat(BuiltIn.Select(line => line.Split(' ')).Select(words => KeyValuePair.Create(words[0], $$"""
            family: {{words[0]}}
            theta: {{{string.Join(", ", words[1..].Select((name, i) => $"{name}: {1.25 - (0.5 * i)}"))}}}
            targets: [reliability(0.85), quantile(0.5)]
            {{EveryScheme}}
            """)))
        .Concat(Typed.Select(cdf => KeyValuePair.Create(cdf, $$"""
            family:
              parameters: [a, b, c]
              cdf: {{cdf}}
            theta: {a: 0.7, b: 1.3, c: 1.1}
            targets: [a * b^2, hazard(0.85), quantile(0.5)]
            {{TwoSchemes}}
            """)))
        .Concat(Computed.Select(formula => KeyValuePair.Create(formula, $$"""
            family:
              parameters: [a, b]
              {{formula}}
            theta: {a: 0.7, b: 1.3}
            censoring: {scheme: type-2, n: 14, r: 10}
            """)))
        .Concat(Constants.Select(constant => KeyValuePair.Create(constant, $"""
            family: exponential
            theta:
              scale: {constant}
            censoring:
              scheme: type-1
              n: 10
              time: 2 * {constant}
            """)))
        .Concat(LaterSchemes())
        .Concat(LaterFamilies())
        .Concat(Generated())
        .Concat(Models.ModelStudies.All.Select(model => KeyValuePair.Create(model.Key, $"{model.Value}\n{TwoSchemes}")))
        .Append(KeyValuePair.Create("joint, masked and block censoring", $$"""
            {{Models.ModelStudies.All["causes in groups"]}}
            censoring:
              - {scheme: progressive, joint: {use: 8, hot: 9}, removals: even(9), masked: 0.3}
              - {use: {scheme: type-2, n: 9, r: 6}, hot: {scheme: progressive, n: 9, removals: first(5)} }
            """))
        .Append(KeyValuePair.Create("joint first failures", $$"""
            {{Models.ModelStudies.All["unlike groups"]}}
            censoring: {scheme: progressive-first-failure, joint: {stress: 8, strength: 9}, k: 3, removals: even(12)}
            """))
        .Append(KeyValuePair.Create("cure and a swept name", """
            family: {parameters: {c: unit}, survival: c + (1 - c) * exp(-x^k)}
            theta: 0.3
            sweep: {k: 1.5}
            censoring: {scheme: random, n: 16, censor: exponential(3)}
            """))
        .ToDictionary();

    public static Study Read(string name) => StudyReader.Parse(All[name], "pinned.yaml");

    // An entry that the studies above lack gets a study of its own, since adding it to theirs would change their pins.
    private static IEnumerable<KeyValuePair<string, string>> LaterMethods() =>
        from method in MethodCatalog.BuiltIn.All
        where !Regex.IsMatch(EveryMethod, $@"- {method.Name}[:\s]")
        select KeyValuePair.Create($"method {method.Name}", $$"""
            family: weibull
            theta: {shape: 1.5, scale: 0.8}
            priors: {shape: gamma(2, 1), scale: lognormal(0, 1)}
            methods: {{method.Name}}
            {{TwoSchemes}}
            {{(method is MinimumDistance ? CompleteAndProgressive : "")}}
            """);

    private static IEnumerable<KeyValuePair<string, string>> LaterSchemes() =>
        from scheme in SchemeCatalog.All
        where !EveryScheme.Contains($"scheme: {scheme.Name},", StringComparison.Ordinal)
        select KeyValuePair.Create($"scheme {scheme.Name}", $$"""
            family: power
            theta: {alpha: 1, sigma: 1}
            censoring: {{scheme.Example(n: 12, quantile: p => p).AsTyped}}
            """);

    private static IEnumerable<KeyValuePair<string, string>> Generated() =>
        from generator in GeneratorCatalog.All
        let support = generator.Kind == GeneratorKind.OfSupport ? ", support: [0.25, 3]" : ""
        select KeyValuePair.Create($"generator {generator.Name}", $$"""
            family: {generator: {{generator.Name}}, baseline: weibull{{support}} }
            theta: {shape: 1.5, scale: 1{{string.Concat(generator.Parameters.Select(own => $", {own.Name}: 0.75"))}} }
            {{TwoSchemes}}
            """);

    private static IEnumerable<KeyValuePair<string, string>> LaterFamilies() =>
        from family in FamilyCatalog.WithDiscrete
        where !BuiltIn.Any(line => line.Split(' ')[0] == family.Name)
        select KeyValuePair.Create(family.Name, $$"""
            family: {{family.Name}}
            theta: {{{string.Join(", ", family.Parameters.Select(parameter => $"{parameter.Name}: 0.75"))}}}
            {{TwoSchemes}}
            """);
}
