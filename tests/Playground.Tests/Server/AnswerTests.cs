namespace Playground.Tests.Server;

public class AnswerTests(RunningPlayground playground)
{
    [Fact]
    public async Task Diversity_by_topic_is_measured_with_the_weights_of_all_candidates()
    {
        // Only "cat" and "car" are held by some candidates and not by all, so each text is wholly of one topic.
        var table = await playground.OpenAsync("""
            Note,Size
            the jaguar cat hunts alone,1
            the jaguar cat sleeps late,1
            the jaguar car needs much fuel,1
            the jaguar car has four wheels,1
            """);
        var answer = await playground.AskAsync(table, "compare", """
            {"row":1,"pool":10,"k":2,"diversity":0.9,"strategies":["Representative"],"byTopic":true}
            """);

        Assert.Equal([0, 1], answer["lanes"].AsArray().Select(lane => Math.Round((double)lane["diversity"], 6)));
    }

    [Fact]
    public async Task Explore_divides_a_few_minutes_by_the_minute()
    {
        var table = await playground.OpenAsync(
            "Sensor,Seen\na,2025-03-04 14:00\nb,2025-03-04 14:05\nc,2025-03-04 14:10");
        var answer = await playground.AskAsync(table, "explore", """
            {"columns":["Seen"],"terms":["Seen ≥ 2025-03-04","Seen ≥ 2025-03-04 14:05:00"]}
            """);

        Assert.Equal(2, (int)answer["count"]);
    }

    [Fact]
    public async Task The_curve_of_a_place_runs_on_over_the_pole()
    {
        var answer = await playground.AskAsync(await playground.OpenAsync(), "fuzzy", """
            {"conditions":[{"column":"Latitude","shape":"near","latitude":89,"withinKm":100,"tolerance":400}],"alpha":0,"k":1}
            """);

        Assert.All(answer["curves"][0].AsArray(), point =>
            Assert.Equal(Math.Clamp((500 - (double)point[0]) / 400, 0, 1), (double)point[1], 0.001));
    }
}
