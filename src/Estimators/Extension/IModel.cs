namespace SimFarm.Estimators;

/// <summary>
/// The model of a study, as an <see cref="IModelEstimator"/> sees it. Each law takes the θ of the whole model, in the
/// order of <see cref="Parameters"/>.
/// </summary>
public interface IModel
{
    /// <summary>The names of the parameters that are not fixed.</summary>
    IReadOnlyList<string> Parameters { get; }

    /// <summary>The names of the tested groups. Empty for one sample.</summary>
    IReadOnlyList<string> Groups { get; }

    /// <summary>The names of the competing causes, if there are any.</summary>
    IReadOnlyList<string> Causes { get; }

    /// <summary>The law that a target with the same names would mean.</summary>
    /// <param name="parts">At most one group, one cause (acting alone) and one step (at which a unit stays).</param>
    IFamily Law(params string[] parts);

    /// <summary>The law of a row's units, in their group and with their covariates.</summary>
    /// <param name="row">A row of the sample.</param>
    /// <param name="cause">A cause, for its law when it acts alone. Null for the first failure by any cause.</param>
    IFamily LawOf(SampleRow row, string? cause = null);
}
