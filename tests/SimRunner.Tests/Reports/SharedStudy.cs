using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>
/// One finished study with awkward names, a sweep, a prediction and some failures, which the tests only read.
/// </summary>
public sealed class SharedStudy : IDisposable
{
    public const string Folder = "out";

    public static readonly string[] Names = ["<script>", "a_b & 5%", "=1+1", @"\x{y}$#^~|*[z]"];

    public SharedStudy()
    {
        Workspace.Write("study.yaml", $$"""
            # </pre><script>document.title = "broken"</script>
            family: {name: "</title><img src=x>", parameters: {lambda: positive}, survival: exp(-lambda * x)}
            replications: 200
            theta: {lambda: [1, 2]}
            censoring: {scheme: type-1, n: [4, 10, 20], time: 0.5}
            sweep: {weight: [1, 2, 4]}
            priors:
              '{{Names[0]}}': {lambda: "gamma(weight * true_lambda, weight)"}
              '{{Names[1]}}': {lambda: "gamma(2.5, 1)"}
              '{{Names[2]}}': {lambda: "gamma(3, 1)"}
              '{{Names[3]}}': {lambda: "gamma(30, 1)"}
            methods: [mle, quadrature]
            targets: [lambda, "future(1, 5)"]
            """);
        RunOutput = Workspace.Succeed("run", "study.yaml", "--out", Folder).Output;
    }

    public string RunOutput { get; }

    internal Workspace Workspace { get; } = new();

    public string Table(params string[] options) => Workspace.Succeed(["table", Folder, .. options]).Output;

    public void Dispose() => Workspace.Dispose();
}

[CollectionDefinition(nameof(SharedStudy))]
public sealed class SharedStudyDefinition : ICollectionFixture<SharedStudy>;
