using System.Globalization;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>A time that a plan gives each unit: the same for all, or drawn from a law.</summary>
internal sealed record UnitTime(double Value, CensoringLaw? Law = null)
{
    public const string Forms = "a number, or a law such as uniform(0, 2)";

    private const string Endless = "inf";

    public static UnitTime Zero { get; } = new(0);

    public bool IsFixed => Law is null;

    public bool IsEndless => double.IsInfinity(Value);

    /// <param name="allowed">The numbers that it may be, in words.</param>
    public static UnitTime Read(GivenSettings given, string name, Predicate<double> allows, string allowed)
    {
        UnitTime time = given.Interpret(name, Forms, text => Parse(text, given.Scope));
        given.Keep(name, time.Law?.Text ?? time.Spell("G10"), time.Law?.Key ?? time.Spell("R"));
        return !time.IsFixed || allows(time.Value)
            ? time
            : throw GivenSettings.Fault(name, $"{name} must be {allowed}, but is {time.Spell("G10")}.");
    }

    public void Draw(RandomLanes random, Span<Lanes> times)
    {
        if (Law is null)
        {
            times.Fill(Value);
        }
        else
        {
            Law.Draw(random, times);
        }
    }

    private static UnitTime Parse(string text, IReadOnlyDictionary<string, double> scope)
    {
        string head = text.Split('(')[0].Trim();
        bool isCall = head.Length < text.Trim().Length && head is [_, ..] && char.IsLetter(head[0])
            && head.All(letter => char.IsLetter(letter) || letter == '-');

        // The name gamma is a law's as well as a function's.
        return text.TrimStart('.').Equals(Endless, StringComparison.OrdinalIgnoreCase) ? new(double.PositiveInfinity)
            : isCall && (head == "gamma" || !Formula.FunctionNames.Contains(head))
                ? new(0, CensoringLaw.Parse(text, scope))
            : new(Formula.Parse(text).Evaluate(scope));
    }

    private string Spell(string format) =>
        double.IsPositiveInfinity(Value) ? Endless : Value.ToString(format, CultureInfo.InvariantCulture);
}
