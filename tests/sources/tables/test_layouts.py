"""Square and wide tables give the rows of long ones."""

import pandas as pd
import pytest


@pytest.mark.parametrize(
    "square",
    ["from,A,B,D\nA,90,10,-\nB,5,75,20\n", ",A,B,Default\nA,90%,10%,\nB,5%,75%,20%\n", "x,A,B,D\nA,18,2,0\nB,2,30,8\n"],
)
def test_square_matrices(read, square):
    assert list(read("matrix.csv", square)["probability"]) == [0.9, 0.1, 0, 0.05, 0.75, 0.2]


@pytest.mark.parametrize(
    ("name", "wide", "long"),
    [
        ("curves.csv", "Date,6M,2Y\n2020-01-31,1%,2%\n", "date,tenor,rate\n2020-01-31,0.5,0.01\n2020-01-31,2,0.02\n"),
        ("spreads.csv", "date,A (bp),BB (bp)\n2020-01-31,70,\n", "date,rating,spread\n2020-01-31,A,0.007\n"),
        ("spreads.csv", "date,Treasury,A\n2020-01-31,0.02,0.027\n", "date,rating,spread\n2020-01-31,A,0.007\n"),
        ("prices.csv", "Date,NA,007\n2020-01-31,5,6\n", "obligor_id,date,close\n007,2020-01-31,6\nNA,2020-01-31,5\n"),
        ("indicators.csv", "date,npl\n2020Q1,0.02\n", "indicator,date,value\nnpl,2020-03-31,0.02\n"),
        (
            "ratings.csv",
            "rating_agency_name,issuer_name,legal_entity_identifier,central_index_key,rating,rating_action_date,"
            "rating_action_class,rating_type_term\nFitch,X,,01,A,2020-01-31,NW,Long-term\nFitch,X,,01,F1,2020-01-31,NW,Short-term\n"
            "Fitch,X,,01,,2021-01-31,WO,Long-term\n",
            "obligor_id,date,agency,rating\n01,2020-01-31,Fitch,A\n01,2021-01-31,Fitch,NR\n",
        ),
    ],
)
def test_other_layouts(read, name, wide, long):
    pd.testing.assert_frame_equal(read(name, wide), read(name, long))
