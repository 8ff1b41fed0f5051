using SimFarm.Estimators.Families;

namespace SimFarm.Estimators.Outcomes;

/// <summary>What a search met. Results store these codes, so they never change.</summary>
internal enum Cause : byte
{
    None = 0,
    NoFailures = 1,

    /// <summary>The objective goes on rising, or stays level, as the marked parameters run off.</summary>
    RunsOff = 2,

    /// <summary>The objective is level along a line on which the marked parameters move together.</summary>
    Ridge = 3,

    /// <summary>The objective rises without limit as the marked parameters run off.</summary>
    Pole = 4,

    /// <summary>The maximum lies where the objective has no derivative, so it has no standard errors.</summary>
    Kink = 5,
    FailureAtEndOfSupport = 6,

    /// <summary>No start gave the data a chance above 0.</summary>
    NoStart = 7,
    PoleAtEndOfSupport = 8,

    /// <summary>
    /// The maximum lies at a jump, as with a change point, where the likelihood ratio has no chi-squared law.
    /// </summary>
    Jump = 9,

    /// <summary>As <see cref="RunsOff"/>, up to the end of the doubles. A peak may lie beyond them.</summary>
    RunsOutOfDoubles = 10,

    NeedsContinuity = 20,

    /// <summary>The target holds a quantile of a discrete law.</summary>
    SteppedTarget = 21,

    NothingToPredict = 30,
    UnknownPlan = 31,

    /// <summary>A target or a limit has come out infinite, though nothing in it diverges.</summary>
    Overflow = 32,

    NoSolution = 39,

    // From here on, why an objective has no definition for the data.
    NotOrderStatistics = 40,
    Censored = 41,
    Withdrawals = 42,
    Ranges = 43,
    TooManyFailures = 44,
    SharedParameters = 45,
    NoDiscreteForm = 46,

    /// <summary>The other bits name one of the <see cref="Messages"/>.</summary>
    Message = 100,
}

/// <summary>
/// Why an estimate failed, or where the objective is higher than at the estimate. The low byte of the code is the
/// cause. Each parameter then has two bits: 1 if it falls, 2 if it rises, 3 if it nears a bound that the data set.
/// </summary>
internal readonly record struct Reason(uint Code)
{
    public const int CauseBits = 8;

    public const string Overflows =
        "it overflows, or a step in computing it does, since floating-point numbers end at about 1e308";

    private const uint Falls = 1, Rises = 2, NearsData = 3;

    public Cause Cause => (Cause)(byte)Code;

    /// <summary>Whether it tells why a valid maximum has no standard errors.</summary>
    public bool IsCorner => Cause is Cause.Kink or Cause.Jump;

    public static implicit operator Reason(Cause cause) => new((uint)cause);

    /// <param name="direction">Below 0 if the parameter falls, above 0 if it rises.</param>
    public Reason With(int parameter, double direction) =>
        Marked(parameter, direction < 0 ? Falls : direction > 0 ? Rises : 0);

    public Reason WithBoundOfData(int parameter) => Marked(parameter, NearsData);

    public int DirectionOf(int parameter) => MarkOf(parameter) switch
    {
        Falls => -1,
        Rises => 1,
        _ => 0,
    };

    /// <summary>A clause such as "the likelihood keeps rising as alpha → ∞ and scale → 0"; null for no cause.</summary>
    /// <param name="objective">What the method maximises, such as "the likelihood".</param>
    /// <param name="boundOfData">Names the bound that the data set to a parameter, if it can.</param>
    public string? Describe(
        IReadOnlyList<Parameter> parameters, string objective, Func<int, string?>? boundOfData = null)
    {
        Reason self = this;
        int[] moving = [.. Enumerable.Range(0, parameters.Count).Where(i => self.MarkOf(i) != 0)];
        string path = moving.Length == 0 ? "" : " as " + Listed(moving.Select(i => self.MarkOf(i) == NearsData
            ? $"{parameters[i].Name} → {boundOfData?.Invoke(i) ?? "the bound that the data set"}"
            : Path(parameters[i], self.DirectionOf(i))));
        return Cause switch
        {
            Cause.NoFailures => "no unit failed",
            Cause.RunsOff => $"{objective} keeps rising{path}",
            Cause.RunsOutOfDoubles => $"{objective} keeps rising{path}, as far as floating-point numbers reach",
            Cause.Pole => $"{objective} rises without limit{path}",
            Cause.PoleAtEndOfSupport =>
                $"{objective} rises without limit as an end of the support nears a failure time",
            Cause.Ridge when moving.Length == 0 => $"{objective} is flat along a ridge",
            Cause.Ridge => $"{objective} is flat along a ridge, so the data do not determine "
                + Listed(moving.Select(i => parameters[i].Name)),
            Cause.Kink => $"{objective} has no derivative at its maximum",
            Cause.Jump => $"{objective} jumps at its maximum",
            Cause.FailureAtEndOfSupport =>
                "a unit failed at the very end of the support, where the density is 0 or infinite",
            Cause.NeedsContinuity => "it needs a continuous family, and this one is discrete",
            Cause.SteppedTarget =>
                "a discrete quantile moves in steps, which only bootstrap-p and the samplers can follow",
            Cause.NothingToPredict => "the sample has no such unseen failure, or does not show where it lies",
            Cause.UnknownPlan => "the data do not show the plan that the bootstrap must repeat",
            Cause.Overflow => Overflows,
            Cause.NoStart => $"{objective} is 0 or has no value at every start",
            Cause.NotOrderStatistics => "it needs the ordered lifetimes of equal, independent units",
            Cause.Censored => "it is defined for complete samples only; least-squares allows censoring",
            Cause.Withdrawals => "withdrawn units leave the ranks of the failures unknown; least-squares allows that",
            Cause.Ranges => "it needs timed failures in a known order, which these ranges do not give",
            Cause.SharedParameters => "groups that share a parameter have more moments than parameters to match",
            Cause.NoDiscreteForm => "it is computed for continuous families only; moments takes discrete ones",
            Cause.NoSolution => "no values of the parameters give the sample's moments",
            Cause.TooManyFailures => "it takes at most 100,000 failures in a group",
            Cause.Message => Messages.TextOf(this),
            _ => null,
        };
    }

    private static string Path(Parameter parameter, int direction) => (parameter.Domain, direction) switch
    {
        _ when parameter.ClosedRange is var (lower, upper) && (direction < 0 ? lower : upper) is var end
            && double.IsFinite(end) => FormattableString.Invariant($"{parameter.Name} → {end}"),
        (Domain.Real, < 0) => $"{parameter.Name} falls",
        (Domain.Real, _) => $"{parameter.Name} rises",
        (_, < 0) => $"{parameter.Name} → 0",
        (Domain.Unit, _) => $"{parameter.Name} → 1",
        _ => $"{parameter.Name} → ∞",
    };

    private static string Listed(IEnumerable<string> items) =>
        items.ToArray() is [_, _, ..] all ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : items.Single();

    private Reason Marked(int parameter, uint mark) => new(Code | (mark << (CauseBits + (2 * parameter))));

    private uint MarkOf(int parameter) => (Code >> (CauseBits + (2 * parameter))) & (Falls | Rises);
}
