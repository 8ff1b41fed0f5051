using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;

namespace SimFarm.Scenarios.Analyses;

/// <summary>Finds data that a family cannot produce at any θ, such as a negative time or a code like -99.</summary>
internal static class SupportCheck
{
    /// <summary>An error if no family can produce the data; otherwise a note for each that cannot.</summary>
    public static void Run(IReadOnlyList<DataRow> rows, IReadOnlyList<Model> families, List<string> notes)
    {
        string[] faults = [.. families.Select(family => FindFault(rows, family)).OfType<string>()];
        notes.AddRange(faults.Length < families.Count ? faults : throw new InputException(faults[0]));
    }

    private static string? FindFault(IReadOnlyList<DataRow> rows, Model family)
    {
        string start = family.OnlyLaw.Family.Lower;
        bool startsAtPositive = family.Parameters.Any(parameter => parameter.Name == start && parameter.Domain != Domain.Real);
        double lower = startsAtPositive ? 0 : KnownEnd(start, family) ?? double.NegativeInfinity;
        double upper = KnownEnd(family.OnlyLaw.Family.Upper, family) ?? double.PositiveInfinity;
        foreach (DataRow row in rows)
        {
            bool tooEarly = row.Upper < lower || (row.Upper == lower && !row.IsExact)
                || (double.IsFinite(row.Lower) && row.Lower < Math.Min(lower, 0));
            bool tooLate = row.Lower > upper || (row.Lower == upper && !row.IsExact);
            if (row.Count > 0 && (tooEarly || tooLate))
            {
                double time = double.IsFinite(row.Lower) ? row.Lower : row.Upper;
                return row.Place.Note($"the time {time} is impossible in the family '{family.Name}', "
                    + $"whose lifetimes lie {(tooEarly ? $"above {lower}" : $"below {upper}")}.");
            }
        }

        return null;
    }

    private static double? KnownEnd(string end, Model family) =>
        !end.EndsWith("inf", StringComparison.Ordinal) && Formula.Parse(end) is var formula
            && formula.Variables.All(family.Fixed.ContainsKey)
            ? formula.Evaluate(family.Fixed)
            : null;
}
