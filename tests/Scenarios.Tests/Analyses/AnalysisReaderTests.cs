using SimFarm.Estimators.Families;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Analyses;

public class AnalysisReaderTests
{
    [Theory]
    [InlineData("{times: [2, 1]}", "1 2")]
    [InlineData("[1, 2+, <0.5]", "<0.5 1 2+")]
    [InlineData("{times: 1.5 2.5 4+}", "1.5 2.5 4+")]
    [InlineData("{times: [100 103 104]}", "100 103 104")]
    [InlineData("[100 103]", "100 103")]
    [InlineData("{times: [1.5 2.5 4+]}", "1.5 2.5 4+")]
    [InlineData("\n  times:\n  - 100 103 104\n  - 105", "100 103 104 105")]
    [InlineData("\n  times: |\n    100 103 104\n    105", "100 103 104 105")]
    [InlineData("{times: [10 000, 12 500]}", "10000 12500")]
    [InlineData("{times: [1.0, 2.0], 'FALSE': 3.0}", "1 2 2+")]
    [InlineData("{times: c(1.5, 2.5)}", "1.5 2.5")]
    [InlineData("{times: [1, 2], status: [true, 0]}", "1 2+")]
    [InlineData("{times: [2, 1], n: 5}", "1 2 2+x3")]
    [InlineData("{times: [1, 2], n: 5, stop: 3}", "1 2 3+x3")]
    [InlineData("{times: [1, 2], n: 6, r: 3}", "<1x2 1 2 2+x2")]
    [InlineData("{times: [1, 2], n: 6, ranks: [1, 4]}", "1 1..2x2 2 2+x2")]
    [InlineData("{times: [1, 2, 3], n: 7, removals: [0*2, 4]}", "1 2 3 3+x4")]
    public void Data_GiveTheirSample(string data, string expected) =>
        Assert.Equal(expected, Parse($"data: {data}").Sample.Show());

    [Theory]
    [InlineData("{times: [1, 2], n: 1}", "n is 1")]
    [InlineData("{times: [1, 2], n: 5, r: 5}", "has rank 6")]
    [InlineData("{times: [1, 2+], n: 5}", "list 2 units")]
    [InlineData("{times: [1, 2], n: 5, ranks: [1]}", "one value for each")]
    [InlineData("{times: [1, 2], n: 5, r: 1, ranks: [1, 2]}", "cannot go with")]
    [InlineData("{times: [1, 2], n: 5, removals: [1, 1]}", "add up to 4")]
    [InlineData("{times: [2, 1], removals: [1, 0]}", "must ascend")]
    [InlineData("{times: [1, 2], n: 5, stop: 1.5}", "cannot stop")]
    [InlineData("{times: [1,5, 2,5]}", "ambiguous")]
    [InlineData("{times: [95, 99 100, 103]}", "one number or several")]
    [InlineData("{times: '1 200; 1 300'}", "one number or several")]
    [InlineData("{times: 1.5 1 2.5 0 3.5 1}", "may be a status")]
    [InlineData("{times: [5%, 7%]}", "no time")]
    [InlineData("{times: [1, .na.real]}", "R's NA")]
    [InlineData("{times: [1, -99]}", "impossible")]
    [InlineData("{times: []}", "empty")]
    [InlineData("{n: 4}", "either")]
    [InlineData("{tims: [1]}", "Did you mean 'times'?")]
    [InlineData("{file: absent.csv}", "no file")]
    public void Fault_NamesItsPlaceAndCause(string data, string cause) =>
        Refusal.Check(() => Parse($"data: {data}"), "a.yaml:2", cause);

    [Fact]
    public void File_IsFoundFromTheAnalysisFile_WithChosenColumns()
    {
        using var folder = new Folder();
        folder.Write("data/trial 1.csv", "futime,fustat,age\n59,1,72\n421,0,53\n");
        string path = folder.Write(
            "fits/a.yaml",
            "family: weibull\ndata:\n  file: ..\\data\\trial 1.csv\n  columns: {time: futime, status: fustat}");
        Assert.Equal("59 421+", AnalysisReader.Open(path).Sample.Show());
    }

    [Theory]
    [InlineData("{times: [2, 1.5, 7+]}", 1.5, 7)]
    [InlineData("{times: [<0.5, 2]}", 0.5, 2)]
    [InlineData("{times: [1, 2], n: 5, stop: 3}", 1, 2)]
    public void RangeOfTheTimes_IsThatOfTheWrittenOnes(string data, double smallest, double largest) =>
        Assert.Equal(new TimeRange(smallest, largest), Parse($"data: {data}").TimesRead);

    [Theory]
    [InlineData("a,b (1=censored)\n1,0\n2,1\n", "status: b (1=censored)", "1 2+", "is read as it says")]
    [InlineData("a,b (1=relapse)\n1,1\n2,0\n", "status: b (1=relapse)", "1 2+", "stands for a failure")]
    [InlineData("a,alive\n1,1\n2,0\n", "status: alive", "1 2+", "suggests the opposite")]
    [InlineData("who,a,b\nAl,1,1\nBo,2,0\nTotal,3,1\n", "status: b", "1 2+", "'Total' sums up others")]
    public void ChosenColumns_StillHeedTheFile(string table, string status, string sample, string note)
    {
        using var folder = new Folder();
        folder.Write("t.csv", table);
        Analysis analysis = AnalysisReader.Open(
            folder.Write("a.yaml", $"family: weibull\ndata: {{file: t.csv, columns: {{time: a, {status}}}}}"));
        Assert.Equal(sample, analysis.Sample.Show());
        Assert.Contains(note, Assert.Single(analysis.Notes));
    }

    [Fact]
    public void SeveralFamilies_EachTakeTheirOwnParameters()
    {
        Analysis analysis = AnalysisReader.Parse("""
            family: [weibull, gamma]
            fixed: {rate: 1}
            data: [1, 2, 3]
            targets: [shape, scale, reliability(1)]
            """, "a.yaml");
        Assert.Equal(
            [["shape", "scale", "reliability(1)"], ["shape", "reliability(1)"]],
            analysis.Models.Select(
                model => model.Estimators[0].Questions.Targets.Select(target => target.Text).ToArray()));
        Assert.Equal([2, 1], analysis.Models.Select(model => model.Model.Parameters.Count));
    }

    [Fact]
    public void DataFile_TakesItsFamiliesFromTheCommandLine()
    {
        using var folder = new Folder();
        string path = folder.Write("times.txt", "1\n2\n");
        Assert.Equal(
            ["weibull", "gamma"],
            AnalysisReader.Open(path, ["Weibull,gamma", "weibull"]).Models.Select(m => m.Model.Name));
        Assert.Equal(FamilyCatalog.All.Count, AnalysisReader.Open(path, ["all"]).Models.Count);
        Refusal.Check(() => AnalysisReader.Open(path), path, "--family");
        Refusal.Check(() => AnalysisReader.Open(path, ["gama"]), "--family", "Did you mean 'gamma'?");
    }

    [Fact]
    public void FamilyOnTheCommandLine_MayBeThatOfAFile()
    {
        using var folder = new Folder();
        string times = folder.Write("times.txt", "1\n2\n");
        string typed = folder.Write("mine.yaml", "family: {parameters: [a], survival: exp(-a * x)}\ntheta: {a: 1}");
        string listed = folder.Write("two, known.yaml", "family: [gamma, lomax]\nfixed: {shape: 1}");
        Analysis analysis = AnalysisReader.Open(times, [$"{typed},weibull", listed]);
        Assert.Equal(["mine", "weibull", "gamma", "lomax"], analysis.Models.Select(one => one.Model.Name));
        Assert.Contains("not its 'fixed'", Assert.Single(analysis.Notes));

        string faulty = folder.Write("faulty.yaml", "family: {parameters: [a], survival: exp(-b * x)}");
        Refusal.Check(() => AnalysisReader.Open(times, [faulty]), $"{faulty}:1", "'b'");
    }

    [Fact]
    public void AnalysisFile_SavedAsText_IsRecognised()
    {
        using var folder = new Folder();
        Assert.Equal(
            "1 2", AnalysisReader.Open(folder.Write("a.yaml.txt", "Family: weibull\ndata: [1, 2]")).Sample.Show());
    }

    private static Analysis Parse(string data) => AnalysisReader.Parse($"family: weibull\n{data}", "a.yaml");
}
