using System.Globalization;
using System.Text;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Tests.Support;

internal static class Samples
{
    public static Sample Read(string text, List<string> notes = null) => Read(Encoding.UTF8.GetBytes(text), notes);

    public static Sample Read(byte[] bytes, List<string> notes = null)
    {
        notes ??= [];
        return new SampleBuilder(new Place("data.csv"), notes)
            .Build(DataFile.Read(Sheet.Parse(bytes, "data.csv"), notes));
    }

    /// <summary>Such as "&lt;1 2.5 3..4 7+x2": left-censored, exact, in an interval, and two survivors.</summary>
    public static string Show(this Sample sample) =>
        string.Join(' ', sample.Observations.Select(seen => seen.Kind switch
        {
            SampleShape.Exact => Show(seen.Lower),
            SampleShape.Right => Show(seen.Lower) + "+",
            SampleShape.Left => "<" + Show(seen.Upper),
            _ => $"{Show(seen.Lower)}..{Show(seen.Upper)}",
        } + (seen.Count == 1 ? "" : $"x{seen.Count}")));

    private static string Show(double value) => value.ToString(CultureInfo.InvariantCulture);
}
