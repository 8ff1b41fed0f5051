using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;

namespace SimFarm.Scenarios.Analyses;

/// <summary>Finds data that a family cannot produce at any θ, such as a negative time or a code like -99.</summary>
internal static class SupportCheck
{
    /// <summary>An error if no family can produce the data; otherwise a note for each that cannot.</summary>
    /// <param name="rows">Of each tested group.</param>
    public static void Run(
        IReadOnlyList<IReadOnlyList<DataRow>> rows, IReadOnlyList<Model> families, List<string> notes)
    {
        string[] faults = [.. families.SelectMany(model => model.TestedGroups
            .Zip(rows, (group, own) => FindFault(own, group.Unit)).OfType<string>().Take(1))];
        notes.AddRange(faults.Length < families.Count ? faults : throw new InputException(faults[0]));
    }

    private static string? FindFault(IReadOnlyList<DataRow> rows, Law law)
    {
        if (law.Values is { } values)
        {
            return rows.Select(row => DiscreteData.FindFault(row, values, law.Family.Name)).OfType<string>()
                .FirstOrDefault();
        }

        (double lower, double upper) = law.Time.Bounds;
        foreach (DataRow row in rows)
        {
            bool tooEarly = row.Upper < lower || (row.Upper == lower && !row.IsExact)
                || (double.IsFinite(row.Lower) && row.Lower < Math.Min(lower, 0));
            bool tooLate = row.Lower > upper || (row.Lower == upper && !row.IsExact);
            if (row.Count > 0 && (tooEarly || tooLate))
            {
                double time = double.IsFinite(row.Lower) ? row.Lower : row.Upper;
                return row.Place.Note($"the time {time} is impossible in the family '{law.Family.Name}', "
                    + $"whose lifetimes lie {(tooEarly ? $"above {lower}" : $"below {upper}")}.");
            }
        }

        return null;
    }
}
