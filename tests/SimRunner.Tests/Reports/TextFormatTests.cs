using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Tests.Reports;

public sealed class TextFormatTests : IDisposable
{
    private readonly StringWriter output = new() { NewLine = "\n" };

    public void Dispose() => output.Dispose();

    [Fact]
    public void Csv_QuotesAsRfc4180_AndLetsNoFormulaThrough()
    {
        using (var csv = new CsvWriter(output))
        {
            csv.WriteValues(["a,b", "say \"x\"\n", "=1+1", null, 0.1 + 0.2, 9007199254740991L]);
            csv.WriteRow(["−0.5", "a;=1+1", "two\nlines", "", "@x", "-"]);
        }

        Assert.Equal(
            "\"a,b\",\"say \"\"x\"\"\n\",'=1+1,,0.30000000000000004,9007199254740991\n-0.5,a;'=1+1,two lines,,'@x,'-\n",
            output.ToString());
    }

    [Fact]
    public void PlainTable_CountsAWideCharacterTwice_AndACombiningOneNotAtAll()
    {
        Row[] rows = [new(["事前"], [new("1")]), new(["e\u0301"], [new("2")])];
        PlainTable.Write(new Table("", ["a"], [new Column("b")], rows), output, width: 80);

        Assert.Contains("事前  1\ne\u0301     2\n", output.ToString());
    }
}
