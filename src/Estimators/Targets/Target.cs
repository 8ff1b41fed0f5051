using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

/// <summary>What is to be estimated or predicted.</summary>
/// <param name="text">As the user spelled it, or named it.</param>
internal abstract class Target(string text)
{
    public string Text => text;

    public abstract string Key { get; }

    /// <summary>Where its values can lie.</summary>
    public abstract Bounds Bounds { get; }

    public bool IsPrediction => this is Prediction;

    /// <param name="name">What results call it, in place of its formula.</param>
    public static Target Bind(
        Formula formula, Model model, IReadOnlyDictionary<string, double> scope, string? name = null) =>
        (Target?)Prediction.Read(formula, model, scope, name) ?? new Estimand(formula, model, scope, name);

    /// <summary>Its value when the data come from <paramref name="source"/>. A prediction has none.</summary>
    public abstract double? Truth(Model source, IReadOnlyList<double> theta);
}
