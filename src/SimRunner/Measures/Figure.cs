namespace SimFarm.SimRunner.Measures;

/// <summary>A finite measure and its Monte Carlo standard error, which is null where it is undefined or overflows.</summary>
internal readonly record struct Figure(double Value, double? Mcse)
{
    /// <summary>Keeps what is finite, so that neither NaN nor infinity reaches a result.</summary>
    public static Dictionary<string, Figure> Finite(params ReadOnlySpan<(string Name, double Value, double Mcse)> measures)
    {
        var figures = new Dictionary<string, Figure>(measures.Length);
        foreach (var (name, value, mcse) in measures)
        {
            if (double.IsFinite(value))
            {
                figures[name] = new Figure(value, double.IsFinite(mcse) ? mcse : null);
            }
        }

        return figures;
    }
}
