"""What a page says first, and what a link does to the other pages."""

from pages._shell.catalogue import PAGES
from pages._shell.layout.markup import plain
from tests.app import change, faults, figures, open_page, said

PORT_JERVIS, TRENTON = {"station": "USGS-01434000"}, {"station": "USGS-01463500"}


def follow(app, page, query):
    app.query_params.update(query)
    return app.switch_page(str(PAGES[page].path)).run()


def undo(app):
    return [button for button in app.main.button if button.label == "Undo"]


def test_the_diagnosis_draws_the_indicator_of_its_headline_and_a_picture_on_each_card():
    app = open_page("diagnosis", PORT_JERVIS)
    main, *pictures = figures(app)
    assert app.info[0].value.startswith(plain("Lowest 7-day flow is about 42% higher"))
    assert main["layout"]["yaxis"]["title"]["text"] == "Lowest 7-day flow (m³/s)"
    cards = [link for link in app.get("page_link") if "See " in link.proto.label]
    assert len(pictures) == len(cards) >= 2
    assert "No change was found in the yearly flow, floods," in said(app).replace("\\", "")
    assert "**Likely** means" in said(app)
    assert "**Firm** means" not in said(app)


def test_the_diagnosis_and_changepoints_have_one_headline():
    assert open_page("diagnosis").info[0].value == open_page("changepoints").info[0].value


def test_a_known_date_is_tested_on_the_changepoints_page():
    app = open_page("changepoints", {"changepoints.date": "1902-01-01 00:00:00"})
    assert (
        app.session_state["view"].calls.values["result"].confirmed.year.tolist(),
        faults(app),
    ) == ([1902], [])
    assert "came from outside the record" in said(app)


def test_a_link_that_changes_every_page_says_so_and_is_undone_in_one_click():
    app = open_page("diagnosis", TRENTON | {"span": "1950..2020"})
    before = app.info[0].value
    assert undo(app) == []
    follow(app, "autocorrelation", {"step": "month", "remove_season": "True"})
    assert "monthly values and anomalies from the seasonal cycle" in said(app)
    assert follow(app, "diagnosis", {}).info[0].value != before
    undo(app)[0].click().run()
    assert (app.info[0].value, undo(app)) == (before, [])
    assert app.session_state["settings"]["span"] == "1950..2020"


def test_the_users_own_choice_is_no_links_doing():
    app = follow(open_page("station", TRENTON), "mann-kendall", {"step": "month"})
    assert undo(app.selectbox("control.step").set_value("year").run()) == []


def test_the_trend_table_has_z_p_and_sens_slope_by_season_and_by_station():
    app = open_page("mann-kendall", {"station": "053005", "tab.mann-kendall": "By season"})
    test = app.session_state["view"].calls.values["test"]
    seasons = app.dataframe[0].value
    assert len(seasons) == 1 + 12 + 4
    assert seasons.iloc[0][["Z", "p"]].tolist() == [test.z, test.pvalue]
    stations = change(follow(app, "network", {}), {"tab.network": "Trend table"}).dataframe[0].value
    row = stations.set_index("Station").loc["053005"]
    assert row[["Z", "Sen's slope (mm per year)"]].tolist() == [test.z, test.slope]


def test_a_page_that_checks_itself_by_the_diagnosis_does_not_take_its_caveats():
    caveat = "About one record of pure noise in ten"
    assert caveat in said(open_page("diagnosis"))
    assert caveat not in said(open_page("autocorrelation"))


def test_a_no_from_the_yearly_values_does_not_deny_the_months():
    assert "no memory from year to year" in said(open_page("autocorrelation", TRENTON))
    assert "no sign of a cycle of several years" in said(open_page("diagnosis", TRENTON))


def test_a_forecast_of_years_that_are_past_is_not_told_as_an_outlook():
    app = open_page("seasonal-arima", {"seasonal-arima.hold_out": "True"})
    assert app.info[0].value.startswith(plain("On 10 held-out values"))


def test_a_record_too_trending_for_the_models_curves_still_has_its_correlogram():
    app = open_page("autocorrelation", {"station": "co2"})
    assert (len(figures(app)), list(app.warning)) == (1, [])
    assert "No curves are drawn" in said(app)
