using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

/// <summary>What is to be estimated or predicted.</summary>
/// <param name="text">As the user spelled it.</param>
internal abstract class Target(string text)
{
    public string Text => text;

    public abstract string Key { get; }

    /// <summary>Where its values can lie.</summary>
    public abstract Bounds Bounds { get; }

    public bool IsPrediction => this is Prediction;

    public static Target Bind(Formula formula, Model model, IReadOnlyDictionary<string, double> scope) =>
        (Target?)Prediction.Read(formula, model, scope) ?? new Estimand(formula, model, scope);

    /// <summary>Its value when the data come from <paramref name="source"/>. A prediction has none.</summary>
    public abstract double? Truth(Model source, IReadOnlyList<double> theta);
}
