namespace SimFarm.SimRunner.Formatting;

/// <summary>Times and sizes, to the few digits that an estimate deserves.</summary>
internal static class RoughUnits
{
    public static string Time(double seconds) => seconds switch
    {
        < 10 => $"{seconds:0.0} s",
        < 120 => $"{seconds:0} s",
        < 7200 => $"{seconds / 60:0} min",
        < 172_800 => $"{seconds / 3600:0.0} h",
        _ => $"{seconds / 86_400:N0} days",
    };

    public static string Size(double bytes) => bytes switch
    {
        < 1e6 => $"{Math.Ceiling(bytes / 1e3):0} kB",
        < 1e9 => $"{bytes / 1e6:0.#} MB",
        _ => $"{bytes / 1e9:N1} GB",
    };
}
