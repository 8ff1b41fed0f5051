using SimFarm.Estimators;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>The file of a family alone, whose plans differ in the failures that they record.</summary>
internal sealed record DesignFile(
    string Name, string Source, DesignProblem Problem, Fields Design, IReadOnlyList<string> Notes)
    : DesignRequest(Name, Source, Design, Notes);

/// <summary>
/// The file of a model, whose plans differ in their allocation, their settings and the model's swept numbers.
/// </summary>
internal sealed record ModelDesignFile(
    string Name, string Source, ModelDesign Problem, Fields Design, IReadOnlyList<string> Notes)
    : DesignRequest(Name, Source, Design, Notes);

/// <summary>A plan file, validated as far as it can be without ranking its plans.</summary>
/// <param name="Notes">What the user should be told although the file is usable.</param>
internal abstract record DesignRequest(string Name, string Source, Fields Design, IReadOnlyList<string> Notes)
{
    /// <summary>Runs a step of the ranking, and gives any fault that it finds a place in the file.</summary>
    public T Interpret<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DefinitionException fault)
        {
            throw Design.Locate(fault);
        }
    }
}
