using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// What a manifest knows of a script's function. That is enough to find its stored work, so readers run no script.
/// </summary>
/// <param name="Script">The file's name.</param>
internal sealed record ScriptedMethod(string Name, string Script, string Version)
{
    public static ScriptedMethod[] Of(Study study) =>
        [.. CodeOf(study).Select(code => new ScriptedMethod(code.Name, code.Script!.Name, code.Version))];

    public static IEnumerable<ScriptSource> SourcesOf(Study study) =>
        CodeOf(study).Select(code => code.Script!).Distinct();

    public Method ToStandIn() => new UserMethod(new AbsentCode(Name, Script, Version), CellFacts.None);

    private static IEnumerable<IUserCode> CodeOf(Study study) => study.Cells[0].Estimators
        .Select(estimator => estimator.Method.Method).OfType<UserMethod>().Select(method => method.Code)
        .Where(code => code.Script is not null).Distinct();
}
