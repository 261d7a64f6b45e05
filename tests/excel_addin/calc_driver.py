"""Drives a headless Calc, one JSON order a line. Only the system's Python can import uno."""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    deadline = time.monotonic() + 120
    while True:
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)
        else:
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")


class Driver:
    def __init__(self, desktop):
        self.desktop, self.book = desktop, None

    def open(self, url="private:factory/scalc"):
        if self.book:
            self.book.close(True)
        hidden = PropertyValue(Name="Hidden", Value=True)
        self.book = self.desktop.loadComponentFromURL(url, "_blank", 0, (hidden,))

    def _cells(self, address):
        sheet, _, cells = address.rpartition(".")
        return self.book.Sheets[sheet or 0].getCellRangeByName(cells)

    def write(self, address, rows):
        self._cells(address).setDataArray(rows)

    def formula(self, address, text):
        self._cells(address).setFormula(text)

    def type(self, address, text):
        """As at the keyboard."""
        view = self.book.CurrentController
        view.select(self._cells(address))
        url = uno.createUnoStruct("com.sun.star.util.URL")
        url.Protocol, url.Path, url.Complete = ".uno:", "EnterString", ".uno:EnterString"
        view.queryDispatch(url, "", 0).dispatch(url, [PropertyValue(Name="StringName", Value=text)])

    def array(self, address, text):
        self._cells(address).setArrayFormula(text)

    def read(self, address):
        """A cell that holds one of Calc's own errors gives None."""
        return self._cells(address).getDataArray()

    def export(self, url, kind):
        self.book.storeToURL(url, (PropertyValue(Name="FilterName", Value=kind),))


if __name__ == "__main__":
    driver = Driver(connect(sys.argv[1]))
    for line in sys.stdin:
        order, *arguments = json.loads(line)
        print(json.dumps(getattr(driver, order)(*arguments)), flush=True)
    driver.desktop.terminate()
