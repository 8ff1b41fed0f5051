namespace SimFarm.SimRunner.Measures;

/// <summary>The performance of one estimator or interval over the replications that gave it a value.</summary>
internal interface IMeasures
{
    long Count { get; }

    /// <summary>
    /// By column name. A measure that is undefined or overflows is left out, and <see cref="Warnings"/> says why.
    /// </summary>
    IReadOnlyDictionary<string, MeasureValue> ByName { get; }

    IEnumerable<string> Warnings { get; }
}
