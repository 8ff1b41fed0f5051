using SimFarm.Estimators;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>A plan file, validated as far as it can be without ranking its plans.</summary>
/// <param name="Notes">What the user should be told although the file is usable.</param>
internal sealed record DesignFile(string Name, string Source, DesignProblem Problem, Fields Design, IReadOnlyList<string> Notes)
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
