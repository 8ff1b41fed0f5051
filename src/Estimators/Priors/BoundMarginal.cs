using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Priors;

/// <summary>The prior of one parameter, with numbers for arguments and cut to the parameter's range.</summary>
internal sealed class BoundMarginal
{
    private readonly IReadOnlyList<PriorFactor> factors;
    private readonly Lazy<bool> isProper;
    private readonly (double Mean, double Variance)? closedForm;

    public BoundMarginal(Parameter parameter, IReadOnlyList<PriorFactor> factors, string text, string key)
    {
        this.factors = factors;
        (Text, Key) = (text, key);
        Lower = Math.Max(parameter.Bounds.Lower, factors.Max(factor => factor.Support.Lower));
        Upper = Math.Min(parameter.Bounds.Upper, factors.Min(factor => factor.Support.Upper));
        if (Lower >= Upper)
        {
            throw new DefinitionException(
                $"the prior {text} gives no weight to any value that {parameter.Name} can take.");
        }

        closedForm = factors is [var only] && only.Support == Support ? only.Moments : null;

        // Only the answer is kept, since a sweep can hold a prior for every cell.
        isProper = new(() => closedForm is not null || new PriorIntegrals(this).HasMoment(0));
    }

    public string Text { get; }

    public string Key { get; }

    public double Lower { get; }

    public double Upper { get; }

    public Bounds Support => new(Lower, Upper);

    /// <summary>Whether the parameter's density depends on others, and so stands elsewhere in the prior.</summary>
    public bool IsRangeOnly { get; private init; }

    public bool IsProper => isProper.Value;

    /// <summary>Null if it does not exist.</summary>
    public double? Mean => closedForm?.Mean ?? new PriorIntegrals(this).Mean();

    /// <summary>Null if it does not exist.</summary>
    public double? Variance => closedForm?.Variance ?? new PriorIntegrals(this).Variance();

    public static BoundMarginal RangeOnly(Parameter parameter, Bounds range, string text) =>
        new(parameter, [new(range, _ => 0)], text, "given") { IsRangeOnly = true };

    public Expr LogKernel(Expr value) => Sum.Of(factors.Select(factor => new Term(1, factor.LogKernel(value))));

    /// <summary>From a position on the whole line, the prior's log density and the parameter's value.</summary>
    public Kernel OnWholeLine()
    {
        (Expr value, Expr logSlope) = new Coordinate(Support).Express(new Variable(0, Bounds.Real), Lower, Upper);
        return new Kernel(LogKernel(value) + logSlope, value);
    }
}
