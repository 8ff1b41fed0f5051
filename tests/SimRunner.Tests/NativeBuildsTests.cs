using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests;

public sealed class NativeBuildsTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("avx2", "2.36", true)]
    [InlineData("avx2", "2.100", true)]
    [InlineData("avx2", "2.4", false)]
    [InlineData("avx2", null, false)]
    [InlineData("avx512", "2.36", false)]
    [InlineData(null, "2.36", false)]
    public void Build_MustSuitTheProcessorAndTheSystem(string? vectors, string? glibc, bool suits)
    {
        var program = Path.GetFullPath(workspace.Write("native/glibc-2.36/avx2/simfarm", ""));
        var chosen = NativeBuilds.Choose(
            workspace.PathOf("native"), vectors, glibc is null ? null : new Version(glibc));
        Assert.Equal(suits ? program : null, chosen);
    }
}
