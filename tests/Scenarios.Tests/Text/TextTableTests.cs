using System.Text;
using SimFarm.Scenarios.Tests.Support;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Tests.Text;

public class TextTableTests
{
    [Theory]
    [InlineData("5,5", "5.5")]
    [InlineData("ＭＬＥ", "MLE")]
    public void Label_HasOneSpelling(string typed, string label) =>
        Assert.Equal([label], Labels(Read(Encoding.UTF8.GetBytes($"group;b\n{typed};1\n"))));

    [Theory]
    [InlineData("CC", "cc")]
    [InlineData("Cram\u00E9r", "Crame\u0301r")]
    public void Labels_ThatLookAlike_AreNoted(string first, string second)
    {
        TextTable table = Read(Encoding.UTF8.GetBytes($"group,b\n{first},1\n{second},2\n{second},3\n"));
        Assert.Equal([first, second, second], Labels(table));
        Assert.StartsWith($"t.csv:3: '{second}' and '{first}'", Assert.Single(table.Notes));
    }

    [Fact]
    public void Label_InAnUnnamedCodePage_IsRefused() => Refusal.Check(
        () => Labels(Read(CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("group,b\nБайес,1\n"))),
        "t.csv:2",
        "UTF-8");

    private static TextTable Read(byte[] bytes) => TextTable.From(Sheet.Parse(bytes, "t.csv"));

    private static string[] Labels(TextTable table) => [.. table.Rows.Select(row => table.Label(row, 0))];
}
