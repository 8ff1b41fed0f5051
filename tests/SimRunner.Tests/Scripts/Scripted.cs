using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Scripts;
using SimFarm.SimRunner.Tests.Support;
using Workspace = SimFarm.SimRunner.Tests.Support.Workspace;

namespace SimFarm.SimRunner.Tests.Scripts;

/// <summary>A script that is loaded in this process, with all that it says on the console.</summary>
internal sealed class Scripted : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly StringWriter console = new();

    public Scripted(string name, string text, double seconds = Script.DefaultSeconds)
    {
        OutsideProgram.Require(name.EndsWith('R') ? "Rscript" : "python3");
        Set = new(MethodCatalog.BuiltIn, new(console, ScriptConsole.RoomInStudy));
        try
        {
            Set.Load(workspace.Write(name, text), seconds, null);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ScriptSet Set { get; }

    public string Console => console.ToString();

    public static OutputColumn[] Run(Cell cell, int method, int count, int first = 0) =>
        new Simulator().Run(cell.Experiment, cell.Estimators[method], first, count);

    public string Write(string name, string text) => workspace.Write(name, text);

    public Study Read(string text)
    {
        Study study = StudyReader.Read(Write("study.yaml", text), methods: Set.Methods);
        Set.Review(study.Cells[0].Estimators);
        return study;
    }

    public void Dispose()
    {
        Set.Dispose();
        console.Dispose();
        workspace.Dispose();
    }
}
