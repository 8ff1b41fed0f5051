using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>Two builds with the same version give the same results.</summary>
public sealed class VersionTests
{
    /// <summary>
    /// Each minor version of the program, with the highest numerics version that it may have. A new numerics version
    /// needs a new line, and so a new program version. Never edit a line that is released.
    /// </summary>
    private static readonly (Version Program, int Numerics)[] History =
        [(new(1, 0), 2), (new(1, 1), 3), (new(1, 2), 4), (new(1, 3), 5)];

    [Fact]
    public void ProgramAndNumerics_AreThoseOfTheLastLine()
    {
        Assert.Equal(History[^1].Program.ToString(), Version.Parse(Manifest.CurrentProgram).ToString(2));
        Assert.InRange(Simulator.NumericsVersion, History[^2].Numerics, History[^1].Numerics);
    }

    [Fact]
    public void History_BeginsWithTheRelease_AndEachLineHasAHigherProgramVersion()
    {
        var released = Manifest.Read(new FolderLayout(Released.Folder("finished")));

        Assert.Equal(
            (released.ProgramVersion, released.NumericsVersion), ($"{History[0].Program}.0", History[0].Numerics));
        Assert.All(History.Zip(History.Skip(1)), pair =>
            Assert.True(pair.First.Program < pair.Second.Program && pair.First.Numerics <= pair.Second.Numerics));
    }
}
