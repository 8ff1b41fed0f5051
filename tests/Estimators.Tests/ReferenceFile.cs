using System.Globalization;

namespace SimFarm.Estimators.Tests;

/// <summary>Reads the values that the script beside each Reference/*.csv computed with other software.</summary>
internal static class ReferenceFile
{
    public static List<string[]> Rows(string name)
    {
        using var reader = new StreamReader(typeof(ReferenceFile).Assembly.GetManifestResourceStream(name)!);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(','))];
    }

    public static double Number(string field) => field switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.Parse(field, CultureInfo.InvariantCulture),
    };

    public static double[] Numbers(string field) => [.. field.Split(' ').Select(Number)];
}
