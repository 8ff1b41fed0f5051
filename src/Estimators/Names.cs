using System.Text;

namespace SimFarm.Estimators;

internal static class Names
{
    private static readonly string[] Greek =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    /// <summary>Spells Greek letters out and lowers subscripts to digits, so that θ₁ and theta1 are one name.</summary>
    public static string Normalize(string name)
    {
        var plain = new StringBuilder();
        foreach (char letter in name)
        {
            plain.Append(letter switch
            {
                >= 'α' and <= 'ω' => Greek[letter - 'α'],
                >= '₀' and <= '₉' => $"{letter - '₀'}",
                'µ' => "mu",
                'ϑ' => "theta",
                'ϕ' => "phi",
                'ϵ' => "epsilon",
                _ => letter.ToString(),
            });
        }

        return plain.ToString();
    }
}
