namespace SimFarm.Scenarios.Tests.Models;

/// <summary>One model of each kind, with its θ and targets. Their samples are pinned, so never change one.</summary>
internal static class ModelStudies
{
    public static IReadOnlyDictionary<string, string> All { get; } = new Dictionary<string, string>
    {
        ["unlike groups"] = """
            groups: {stress: {family: exponential}, strength: {family: lognormal, sdlog: 0.8}}
            theta: {scale: 0.7, meanlog: -0.2}
            priors: {scale: "gamma(2, 2)", meanlog: "normal(0, 2)"}
            targets: ["P(stress < strength, 1, 2)", "quantile(0.4, stress)"]
            """,
        ["stress levels"] = """
            family: exponential
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * volts)}
            groups: {low: {volts: 200}, high: {volts: 300}, use: {volts: 170, tested: false}}
            theta: {a: 2, b: -0.01}
            priors: {a: "normal(0, 9)", b: "normal(0, 1)"}
            targets: [b, "reliability(1, use)"]
            """,
        ["causes"] = """
            family: weibull
            parameters: [b1, b2]
            causes: {wear: {shape: 2, scale: b1}, shock: {shape: 1, scale: b2}}
            theta: {b1: 1, b2: 1.5}
            priors: {b1: "gamma(2, 2)", b2: "gamma(2, 2)"}
            targets: [b2, quantile(0.5)]
            """,
        ["steps"] = """
            family: weibull
            parameters: [k]
            fixed: {shape: 1.5}
            steps: {use: {until: 0.45}, hot: {time-factor: k}}
            theta: {scale: 0.9, k: 2}
            priors: {scale: "gamma(2, 2)", k: "gamma(2, 1)"}
            targets: [k, "reliability(1, use)"]
            """,
        ["causes in groups"] = """
            family: exponential
            parameters: [b, k]
            groups: {use: {}, hot: {hazard-factor: k}}
            causes: {wear: {scale: b}, shock: {scale: 2}}
            theta: {b: 1.2, k: 2}
            priors: {b: "gamma(2, 2)", k: "gamma(2, 1)"}
            targets: [k, "P(wear < shock, hot)"]
            """,
    };
}
