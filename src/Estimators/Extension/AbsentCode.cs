namespace SimFarm.Estimators;

/// <summary>Stands for a script's function where a study is only read, so that no script need run.</summary>
internal sealed class AbsentCode(string name, string script, string version) : IUserCode
{
    public string Name => name;

    public string Description => $"the function of that name in {script}";

    public string Version => version;

    public ScriptSource Script { get; } = new(script, "");

    public bool TakesModels => true;

    public bool GivesLimits => true;

    public IReadOnlyList<Reply> Estimate(IReadOnlyList<ModelSample> block, ModelView model, CancellationToken cancel) =>
        throw new InvalidOperationException($"The method '{name}' cannot run without {script}.");
}
