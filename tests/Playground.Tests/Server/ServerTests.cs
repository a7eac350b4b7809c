using System.Net;
using System.Net.Sockets;
using System.Text;
using Playground.Csv;
using Playground.Hosting;

namespace Playground.Tests.Server;

public class ServerTests(RunningPlayground playground)
{
    [Fact]
    public async Task It_listens_on_loopback_and_answers_only_to_its_own_name()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/") { Headers = { Host = "elsewhere.invalid" } };
        Assert.Equal("127.0.0.1", playground.Address.Host);
        Assert.Equal(HttpStatusCode.BadRequest, (await playground.Client.SendAsync(request)).StatusCode);
        Assert.Contains("Diversify.Linq", await playground.Client.GetStringAsync("/"));
    }

    [Fact]
    public async Task A_file_above_the_limit_is_refused_before_any_of_it_is_sent()
    {
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, playground.Address.Port);
        await connection.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"PUT /api/files?name=big.csv HTTP/1.1\r\nHost: localhost\r\nContent-Length: {CsvLimits.FileBytes + 1}\r\n\r\n"));
        var response = await new StreamReader(connection.GetStream()).ReadToEndAsync();

        Assert.StartsWith("HTTP/1.1 413", response);
        Assert.Contains("larger than the limit of 128 MB", response);
    }

    [Theory]
    [InlineData("compare", """{"row":2931,"pool":10,"k":3,"diversity":0.5,"strategies":["Mmr"]}""", "row", "Enter a row number from 1 to 2930.")]
    [InlineData("compare", """{"pool":10,"k":2.5,"diversity":0.5,"strategies":["Mmr"]}""", "k", "Enter a whole number.")]
    [InlineData("compare", """{"pool":10,"k":3,"diversity":0.5,"strategies":["Best"]}""", "strategies", "Choose among the strategies listed.")]
    [InlineData("rows", """{"rows":[1],"similarity":{"Area":{"weight":1,"tolerance":-1}}}""", "similarity.Area.tolerance", "Enter 0 or more.")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Area","shape":"between","value":"9","high":"5","tolerance":1}],"alpha":0,"k":3}""", "conditions[0].high", "Enter 9 or more.")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Style","shape":"about","value":"9","tolerance":1}],"alpha":0,"k":3}""", "conditions[0].column", "Choose a column of numbers or dates.")]
    [InlineData("example", """{"examples":[1],"counterExamples":[1],"alpha":0,"k":3,"eta":0.5}""", "counterExamples", "A row cannot be both an example and a counter-example.")]
    [InlineData("relax", """{"wishes":[{"column":"Area","operator":"<","value":"big"}],"k":3,"diversity":0.5}""", "wishes[0].value", "Enter a number.")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Area","shape":"near"}],"alpha":0,"k":3}""", "conditions[0].column", "Choose a place.")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Latitude","shape":"near","latitude":91}],"alpha":0,"k":3}""", "conditions[0].latitude", "Enter a number from -90 to 90.")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Style","shape":"among"}],"alpha":0,"k":3}""", "conditions[0].degrees", "Add a value.")]
    public async Task An_invalid_setting_is_named(string question, string settings, string field, string message)
    {
        var problem = await playground.AskAsync(await playground.OpenAsync(), question, settings);
        Assert.Equal((field, message), ((string)problem["field"], (string)problem["message"]));
    }

    [Fact]
    public async Task Rows_read_are_the_rows_that_the_database_returned()
    {
        var answer = await playground.AskAsync(await playground.OpenAsync(), "explore", """{"columns":["Style"],"terms":[]}""");
        Assert.Equal(10, (int)answer["evidence"]["statements"].AsArray()[^1]["rowsRead"]);
    }

    [Fact]
    public async Task A_file_on_the_command_line_is_the_first_table_and_is_left_as_it_was()
    {
        var path = Path.GetTempFileName();
        await File.WriteAllTextAsync(path, "Town;Price\nGent;1,5\nLeuven;2,25");
        await using (var app = await PlaygroundServer.StartAsync(CommandLine.Parse(["--csv", path, "--port", "0"])))
        {
            using var response = await playground.Client.PostAsync(
                $"{app.Urls.Single()}/api/tables", new StringContent("""{"file":"","reading":{}}""", Encoding.UTF8, "application/json"));
            Assert.Contains("\"max\":2.25", await response.Content.ReadAsStringAsync());
        }

        Assert.StartsWith("Town;Price", await File.ReadAllTextAsync(path));
        File.Delete(path);
    }

    [Theory]
    [InlineData("--csv no-such.csv", "there is no file at no-such.csv")]
    [InlineData("--csv", "--csv needs a value")]
    [InlineData("--port 70000", "not a number from 0 to 65535")]
    [InlineData("--urls x", "Unknown argument --urls")]
    public void A_wrong_command_line_is_explained(string arguments, string message) =>
        Assert.Contains(message, Assert.Throws<StartupException>(() => CommandLine.Parse(arguments.Split(' '))).Message);

    [Fact]
    public async Task A_port_in_use_is_explained()
    {
        var problem = await Assert.ThrowsAsync<StartupException>(() => PlaygroundServer.StartAsync(new(DataFiles.Ames, playground.Address.Port)));
        Assert.EndsWith("is in use. Choose another with --port.", problem.Message);
    }
}
