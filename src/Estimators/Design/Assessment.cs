using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>How a plan does under one belief.</summary>
/// <param name="Value">The criterion, or null with a <paramref name="Flaw"/>.</param>
/// <param name="Duration">The median stopping time, if the cost needs it.</param>
internal sealed record Assessment(CandidatePlan Plan, double? Value, Flaw? Flaw, double? Cost, double? Duration)
{
    /// <summary>The lowest criterion first, and the cheaper of two that tie.</summary>
    public (double, double) Merit => (Value ?? double.PositiveInfinity, Cost ?? 0);
}

/// <summary>Why a plan has no criterion.</summary>
/// <param name="Status">For programs.</param>
/// <param name="Word">In place of the number in a table.</param>
/// <param name="Explanation">One or two sentences.</param>
internal sealed record Flaw(string Status, string Word, string Explanation)
{
    public static Flaw Singular { get; } = new(
        "singular",
        "infinite",
        "The criterion is infinite, since the data cannot tell the parameters apart. Fix one of them.");

    public static Flaw Irregular { get; } = new(
        "not-regular",
        "undefined",
        "There is no finite Fisher information, since failures are recorded too near an end of the "
            + "support that depends on "
        + "a parameter, or a parameter is at the edge of its range. "
        + "Such a plan may be good, but this criterion cannot judge it. "
        + "Fix that parameter to rank them all.");

    public static Flaw Overflow { get; } = new(
        "out-of-range",
        "undefined",
        "The criterion is beyond the range of floating-point numbers. Try another unit of time.");

    /// <param name="side">Below 0 for the lower end of the parameter's prior.</param>
    public static Flaw Divergent(Model model, Prior prior, int parameter, int side)
    {
        double end = side < 0 ? prior.Marginals[parameter].Lower : prior.Marginals[parameter].Upper;
        string limit = double.IsFinite(end) ? $"{end}" : side < 0 ? "-infinity" : "infinity";
        return new(
            "divergent",
            "infinite",
            "The criterion is infinite on average, since it grows faster than the prior falls as "
            + $"{model.Parameters[parameter].Name} goes to {limit}. "
            + "Use 'at: prior-mean', or a prior with less weight there.");
    }
}
