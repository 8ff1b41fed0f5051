using System.Text;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Data;

public class DataFileTests
{
    private const string TwoFailuresAndASurvivor = "1.5 2.25 30+";

    [Theory]
    [InlineData("time\n3\n1.5\n3\n", "1.5 3x2")]
    [InlineData("time,status,count\n1,1,2\n5,0,40\n7,1,0\n", "1x2 5+x40")]
    [InlineData("lower,upper,count\n,1,2\n0,1,1\n2,2,1\n3,4,1\n5,,3\n", "<1x2 0..1 2 3..4 5+x3")]
    [InlineData("Left,Right\n-Inf,1\nNA,2\n3,Inf\n4,NA\n5\n", "<1 <2 3+ 4+ 5+")]
    [InlineData("time,rank\n4,5\n1,2\n2,3\n", "<1 1 2 2..4 4")]
    [InlineData("time,rank,count\n1,1,2\n4,4,1\n", "1x2 1..4 4")]
    [InlineData("time,removed\n2,0\n1,3\n4,1\n", "1 1+x3 2 4 4+")]
    [InlineData("time,removed,count\n1,3,2\n4,1,0\n", "1x2 1+x3 4+")]
    [InlineData("time,count\n1,2\n3+,4\n<0.5,1\n", "<0.5 1x2 3+x4")]
    public void EachForm_GivesItsSample(string text, string expected) =>
        Assert.Equal(expected, Samples.Read(text).Show());

    [Theory]
    [InlineData("time,status\r\n1.5,1\r\n2.25,1\r\n30,0")]
    [InlineData("time,status\r1.5,1\r2.25,1\r30,0\r")]
    [InlineData("time\tstatus\n1,5\t1\n2,25\t1\n30\t0\n")]
    [InlineData("time;status\n1,5;1\n2,25;1\n30;0\n;\n")]
    [InlineData("sep=;\ntime;status\n1,5;1\n2,25;1\n30;0\n")]
    [InlineData("time,status\n\"1,5\",1\n\"2,25\",1\n30,0\n")]
    [InlineData("Pump test 7, March 2024\n\n Time (h) , STATUS \n1.5, 1\n\n2.25, 1\n30, 0\n,\n")]
    [InlineData("Batch,12\nRun,3\ntime,status\n1.5,1\n2.25,1\n30,0\n")]
    [InlineData("# a comment\ntime,event\n1.5,TRUE\n2.25,True\n30,false\n")]
    [InlineData("delta,t\n1.0,1.5\n1.0,2.25\n0.0,30\n")]
    [InlineData("time,δ\n1.5,T\n2.25,T\n30,F\n")]
    [InlineData("time,state\n1.5,F\n2.25,F\n30,S\n")]
    [InlineData("time,censored\n1.5,0\n2.25,0\n30,1\n")]
    [InlineData("time,Censored\n1.5,no\n2.25,FALSE\n30,yes\n")]
    [InlineData("time,cens\n1.5,failed\n2.25,failed\n30,censored\n")]
    [InlineData("\"\",\"time\",\"status\"\n\"1\",1.5,1\n\"2\",2.25,1\n\"3\",30,0\n")]
    [InlineData("\"time\" \"status\"\n\"1\" 1.5 1\n\"2\" 2.25 1\n\"3\" 30 0\n")]
    [InlineData("  time   status\n   1.5        1\n  2.25        1\n    30        0\n")]
    [InlineData("id,hours,status,note\n7,1.5,1,\"leak, slow\"\n8,2.25,1,\n9,30+,0,ok\n")]
    [InlineData("time,status\nh,-\n1.5,1\n2.25,1\n30,0\n")]
    [InlineData("| time | status |\n|---:|---|\n| 1.5 | 1 |\n| 2.25 | 1 |\n| 30 | 0 |\n")]
    [InlineData("Time\n(hours)\n1.5\n2.25\n30+\n")]
    [InlineData("time\n1.5\n2.25\n30+\n")]
    [InlineData("1,5\n2,25\n30+\n")]
    [InlineData("1.5, 2.25, 30+")]
    [InlineData("1.5,2.25,30+")]
    [InlineData("time,status\r\n1.5,1\r\n2.25,1\r\n30,0\r\n\u001A")]
    [InlineData("1,5; 2,25; 30+")]
    [InlineData("1.5\t2.25\t>30")]
    [InlineData("Table 2. Failure times of 3 pumps\n1.5\u00A02.25\u00A030⁺\n")]
    [InlineData("x <- c(1.5, 2.25, 30+)")]
    public void File_AsPeopleSaveIt_GivesTheCleanSample(string text) =>
        Assert.Equal(TwoFailuresAndASurvivor, Samples.Read(text).Show());

    [Theory]
    [InlineData("0.1, 0.2, 0.3,\n0.4, 0.5 and 0.6.", "0.1 0.2 0.3 0.4 0.5 0.6")]
    [InlineData("[1] 0.1 0.2 0.3\n[4] 0.4\n", "0.1 0.2 0.3 0.4")]
    [InlineData("120,340,560", "120 340 560")]
    [InlineData("120 340 560", "120 340 560")]
    [InlineData("time\n1 200\n987\n", "987 1200")]
    [InlineData("time\n\"1,200\"\n\"2,400.5\"\n", "1200 2400.5")]
    [InlineData("time;status\n1.200;1\n2,5;1\n", "2.5 1200")]
    [InlineData("time\n1,200\n0,5\n", "0.5 1.2")]
    [InlineData("time\n12,1\n13,0\n", "12.1 13")]
    [InlineData("1.2 × 10⁻³\n2.5e−3\n", "0.0012 0.0025")]
    public void Numbers_AreSettledByTheirNeighbours(string text, string expected) =>
        Assert.Equal(expected, Samples.Read(text).Show());

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Encoding_DoesNotMatter(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] text = encoding.GetBytes("time (µs),status\r\n1.5,1\r\n2.25,1\r\n30,0\r\n");
        Assert.Equal(TwoFailuresAndASurvivor, Samples.Read([.. marked ? encoding.GetPreamble() : [], .. text]).Show());
    }

    [Fact]
    public void Workbook_WithTitleAndMixedCells_GivesTheCleanSample() => Assert.Equal(
        TwoFailuresAndASurvivor,
        Samples.Read(Workbooks.Of(
            ["Pumps"], [], [null, "Time", "Event"], [null, 1.5, true], [null, "2,25", 1], [null, 30, false])).Show());

    [Fact]
    public void Workbook_CoverSheet_IsPassedOver() =>
        Assert.Equal("7", Samples.Read(Workbooks.OfSheets([["Pump trial"]], [["time"], [7]])).Show());

    [Fact]
    public void Workbook_PointBesideDecimalCommas_IsAmbiguous() =>
        Refusal.Check(() => Samples.Read(Workbooks.Of(["time"], ["2,25"], ["3.100"])), "data.csv:3", "ambiguous");

    [Fact]
    public void Workbook_ErrorCell_IsNotAnOpenEnd() =>
        Refusal.Check(
            () => Samples.Read(Workbooks.Of(["lower", "upper"], [1, 2], [3, "#DIV/0!"])),
            "data.csv:3",
            "not a finite number");

    [Theory]
    [InlineData("12,1\n15,0\n", 1, "a time and a status")]
    [InlineData("1.5,1\n2.5,0\n", 1, "names the columns")]
    [InlineData("1.5 1 2\n2.5 0 3\n3.5 1 1\n", 1, "names the columns")]
    [InlineData("1.5,TRUE\n", 1, "names the columns")]
    [InlineData("1 200\n987\n", 1, "no space within a number")]
    [InlineData("120,340,560\n780,990\n", 1, "one number or several")]
    [InlineData("0. 19, 0.78, 0.96", 1, "split")]
    [InlineData("time\n1,200\n987\n", 2, "thousands or decimals")]
    [InlineData("time,status\n1,5,1\n2,25,0\n", 2, "decimal points")]
    [InlineData("time,cens\n1,1\n2,0\n", 2, "both ways round")]
    [InlineData("time,status\n1,F\n2,F\n", 2, "FALSE or failed")]
    [InlineData("time,status\n1,1\n2,2\n", 3, "subtract 1")]
    [InlineData("time,status\n1,1\n2,\n", 3, "is empty")]
    [InlineData("time,status\n1+,1\n", 2, "contradicts")]
    [InlineData("time,staus\n1,1\n2,0\n", 1, "Did you mean 'status'?")]
    [InlineData("time,status,coumt\n1,1,4\n", 1, "Did you mean 'count'?")]
    [InlineData("time,status,cuont\n1,1,4\n", 1, "Did you mean 'count'?")]
    [InlineData("time,relapse\n1,1\n2,0\n", 1, "may hold a status")]
    [InlineData("time,status,censored\n1,1,0\n", 1, "a data file has")]
    [InlineData("time,Time\n1,2\n", 1, "could each be the time")]
    [InlineData("start,stop,event\n0,2,1\n", 1, "a data file has")]
    [InlineData("time\n1\nNA\n", 3, "missing")]
    [InlineData("time\n1O.5\n2\n", 2, "not a finite number")]
    [InlineData("time\nabout 150\n2\n", 2, "not a finite number")]
    [InlineData("#DIV/0!\n2\n", 1, "not a finite number")]
    [InlineData("Inf\n2\n", 1, "not a finite number")]
    [InlineData("time\n-\n2\n", 2, "missing")]
    [InlineData("Data set 1: 5, 6, 7,\n8, 9, 10\n", 1, "a line of their own")]
    [InlineData("1.5 2 3 4\n1 1 0 1\n", 2, "times or statuses")]
    [InlineData("1.5, 2, 3*", 1, "12+")]
    [InlineData("l.5\n2\n", 1, "not a finite number")]
    [InlineData("time,status\n1,1\nlost,1\n", 3, "not a finite number")]
    [InlineData("time,status\n50%,1\n", 2, "not a finite number")]
    [InlineData("lower,upper\n3,2\n", 2, "above the upper end")]
    [InlineData("lower,upper,count\n,,2\n", 2, "both ends are open")]
    [InlineData("time,count\n1,1.5\n", 2, "whole number")]
    [InlineData("time,count\n1,2000000000\n", 2, "limit")]
    [InlineData("time,rank\n1,1\n2,1\n", 3, "given twice")]
    [InlineData("time,rank\n2,1\n1,2\n", 3, "is less than")]
    [InlineData("time,rank\n1,1\n2+,2\n", 3, "failure times only")]
    [InlineData("time,status\n\"1,1\n2,0\n", 2, "quotation mark")]
    public void Doubt_IsRefusedWithItsLineAndCause(string text, int line, string cause) =>
        Refusal.Check(() => Samples.Read(text), $"data.csv:{line}", cause);

    [Theory]
    [InlineData("", "no data")]
    [InlineData("time,status\n", "no data")]
    [InlineData("%PDF-1.7\n", "not a text file")]
    [InlineData("PK\u0003\u0004 cut short", "no readable Excel workbook")]
    public void NoData_IsRefused(string text, string cause) =>
        Refusal.Check(() => Samples.Read(text), "data.csv", cause);

    [Theory]
    [InlineData("time,status,dose\n1,1,0.5\n", "not used: 'dose'")]
    [InlineData("dauer,status\n1,1\n", "'dauer' is read as the time")]
    [InlineData("time\n1\n\n2\n", "data.csv:3: there is no time")]
    [InlineData("1,5\n2,25\n", "decimal marks")]
    [InlineData("time,rank\n1,2\n", "n is taken to be 2")]
    public void Assumption_IsNoted(string text, string expected)
    {
        var notes = new List<string>();
        Samples.Read(text, notes);
        Assert.Contains(expected, Assert.Single(notes));
    }
}
